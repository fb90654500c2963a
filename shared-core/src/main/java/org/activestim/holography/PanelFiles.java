package org.activestim.holography;

import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Locale;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.activestim.formats.FileErrors;
import org.activestim.formats.npy.NpyArray;
import org.activestim.linalg.Matrix;
import org.activestim.task.BadInputException;
import org.jspecify.annotations.Nullable;

/** Reads what an SLM's maker, or its user, has measured about it. */
public final class PanelFiles {
    private PanelFiles() {}

    /**
     * @param flatness an 8-bit grey BMP or PNG, or an NPY array, of the panel's size, in which 256 is one wave
     * @param lookUpTable text with the grey level of each of the 256 phase levels, alone or after that level
     */
    public static PanelCorrection correction(
            @Nullable Path flatness, @Nullable Path lookUpTable, int width, int height) {
        PanelCorrection correction = PanelCorrection.NONE;
        if (flatness != null) {
            boolean isArray = flatness.toString().toLowerCase(Locale.ROOT).endsWith(".npy");
            correction =
                    correction.withFlatness(isArray ? array(flatness, width, height) : image(flatness, width, height));
        }
        return lookUpTable == null ? correction : correction.withLookUpTable(LookUpTableFile.read(lookUpTable));
    }

    /** From an NPY array laid out as {@link EfficiencyMap#measured} says. */
    public static EfficiencyMap efficiency(Path file) {
        Matrix grid = NpyArray.open(file).matrix();
        try {
            return EfficiencyMap.measured(grid);
        } catch (BadInputException refusal) {
            throw BadInputException.in(file, String.valueOf(refusal.getMessage()));
        }
    }

    private static byte[] array(Path file, int width, int height) {
        NpyArray array = NpyArray.open(file);
        requireSize(file, array.columns(), array.rows(), width, height);
        double[] levels = array.matrix().data();
        byte[] phase = new byte[levels.length];
        for (int at = 0; at < levels.length; at++) {
            if (levels[at] != (int) levels[at] || levels[at] < 0 || levels[at] >= PanelCorrection.LEVELS) {
                throw array.refusal("holds " + levels[at] + ". Save the flatness map as whole numbers from 0 to 255,"
                        + " where 256 is one wave.");
            }
            phase[at] = (byte) levels[at];
        }
        return phase;
    }

    private static byte[] image(Path file, int width, int height) {
        BufferedImage image = decode(file, width, height);
        // getRGB would apply a gamma curve to a grey image, and a palette's indices need not be its greys.
        boolean hasPalette = image.getColorModel() instanceof IndexColorModel;
        boolean plainGrey = !hasPalette && image.getColorModel().getNumColorComponents() == 1;
        if (image.getColorModel().getComponentSize(0) != 8) {
            throw BadInputException.in(file, "is not an 8-bit image. Save the flatness map with 256 grey levels.");
        }
        byte[] phase = new byte[width * height];
        for (int at = 0; at < phase.length; at++) {
            int x = at % width;
            int y = at / width;
            int colour = plainGrey ? 0x010101 * image.getRaster().getSample(x, y, 0) : image.getRGB(x, y) & 0xFFFFFF;
            if (colour != 0x010101 * (colour & 0xFF)) {
                throw BadInputException.in(file, "is in colour. Save the flatness map with 256 grey levels.");
            }
            phase[at] = (byte) colour;
        }
        return phase;
    }

    /** Checks the size in the header before any pixel is decoded. */
    private static BufferedImage decode(Path file, int width, int height) {
        try (InputStream bytes = Files.newInputStream(file);
                ImageInputStream in = new MemoryCacheImageInputStream(bytes)) {
            Iterator<ImageReader> readers = ImageIO.getImageReaders(in);
            if (!readers.hasNext()) {
                throw BadInputException.in(
                        file, "is not a BMP, PNG or NPY file. Save the flatness map as one of those.");
            }
            ImageReader reader = readers.next();
            try {
                reader.setInput(in);
                requireSize(file, reader.getWidth(0), reader.getHeight(0), width, height);
                return reader.read(0);
            } catch (IOException
                    | IllegalArgumentException
                    | IndexOutOfBoundsException
                    | NegativeArraySizeException broken) {
                throw FileErrors.damaged(file, "its pixels cannot be read");
            } finally {
                reader.dispose();
            }
        } catch (IOException failure) {
            throw FileErrors.reading(file, failure);
        }
    }

    private static void requireSize(Path file, int columns, int rows, int width, int height) {
        if (columns != width || rows != height) {
            throw BadInputException.in(
                    file,
                    "is " + columns + " wide and " + rows + " high, but the SLM is " + width + " x " + height
                            + ". Use the flatness map that came with this SLM.");
        }
    }
}
