package org.activestim.mm.window;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.activestim.linalg.Matrix;
import org.activestim.recording.Roi;
import org.activestim.report.Palette;

/** Numbers as images. This is done off the Swing thread wherever it repeats. */
final class Pictures {
    private static final int SAMPLES = 20_000;

    private Pictures() {}

    /** Grey, with the darkest and brightest few pixels clipped. */
    static BufferedImage grey(float[] pixels, int width) {
        int stride = pixels.length / SAMPLES | 1;
        double[] sample = IntStream.range(0, pixels.length / stride)
                .mapToDouble(index -> pixels[index * stride])
                .sorted()
                .toArray();
        double low = sample[sample.length / 200];
        double range = Math.max(1e-9, sample[sample.length - 1 - sample.length / 2000] - low);
        int[] colours = new int[pixels.length];
        Arrays.setAll(
                colours, pixel -> 0x010101 * (int) Math.max(0, Math.min(255, 255 * (pixels[pixel] - low) / range)));
        return image(colours, width);
    }

    /** The size of effect that takes the full colour. The direct responses are far larger, and are left out. */
    static double limitOf(Matrix effects) {
        int size = effects.rows();
        int stride = size * size / SAMPLES + 1;
        double[] sample = IntStream.range(0, size * size / stride)
                .map(index -> index * stride)
                .filter(entry -> entry / size != entry % size)
                .mapToDouble(entry -> Math.abs(effects.get(entry / size, entry % size)))
                .sorted()
                .toArray();
        return sample.length == 0 ? 1 : Math.max(1e-9, sample[sample.length - 1 - sample.length / 200]);
    }

    /** A row for each responder, a column for each stimulated cell. */
    static BufferedImage matrix(Matrix effects, double limit) {
        int size = effects.rows();
        int[] colours = new int[size * size];
        Arrays.setAll(colours, entry -> Palette.diverging(effects.get(entry / size, entry % size) / limit));
        return image(colours, size);
    }

    /** A little larger than the cell, so that it hides none of it. */
    static PictureView.Ring ring(Roi cell, Color colour, float thickness) {
        double radius = Math.max(3, Math.sqrt(cell.pixelCount() / Math.PI) + 1);
        return new PictureView.Ring(cell.centreXPixels(), cell.centreYPixels(), radius, colour, thickness, "");
    }

    private static BufferedImage image(int[] colours, int width) {
        BufferedImage image = new BufferedImage(width, colours.length / width, BufferedImage.TYPE_INT_RGB);
        image.getRaster().setDataElements(0, 0, width, image.getHeight(), colours);
        return image;
    }
}
