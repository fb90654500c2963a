package org.activestim.mm.window;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.util.Arrays;
import java.util.Collections;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.activestim.figure.Colours;
import org.activestim.figure.IndexedImage;
import org.activestim.linalg.Vectors;
import org.activestim.loop.support.RunningMedian;
import org.activestim.mm.session.Cells;
import org.activestim.recording.CameraGeometry;
import org.activestim.recording.Roi;
import org.activestim.recording.Segmentation;

/** Numbers as images. This is done off the Swing thread wherever it repeats. */
final class Pictures {
    private static final double CLOSE_UP_RADII = 14;
    private static final double NOISE_HEADROOM = 14;

    private Pictures() {}

    /** Grey, with the darkest and brightest few pixels clipped. */
    static BufferedImage grey(float[] pixels, int width) {
        return IndexedImage.grey(pixels, width, 0, 255).toBufferedImage();
    }

    /** The cells' mean image, or else their footprints. Refuses cells that do not fit the camera. */
    static BufferedImage of(Segmentation cells, CameraGeometry camera) {
        Cells.requireInside(cells, camera);
        int width = camera.widthPixels();
        float[] footprints = new float[width * camera.heightPixels()];
        for (Roi cell : cells.cells().asList()) {
            for (int pixel = 0; pixel < cell.pixelCount(); pixel++) {
                footprints[cell.pixelY(pixel) * width + cell.pixelX(pixel)] = 1;
            }
        }
        return grey(cells.field().meanImage(0).orElse(footprints), width);
    }

    /** The same grey image with more contrast: all from {@code 1 / gain} of its range up is white. It shares the pixels. */
    static BufferedImage stretched(BufferedImage grey, double gain) {
        byte[] levels = new byte[256];
        for (int level = 0; level < levels.length; level++) {
            levels[level] = (byte) Math.min(255, Math.round(level * gain));
        }
        return new BufferedImage(
                new IndexColorModel(8, levels.length, levels, levels, levels), grey.getRaster(), false, null);
    }

    /** A square around a cell, red where it brightened and blue where it dimmed, with the cell's ring. */
    static Consumer<PictureView> changeAround(Roi cell, float[] change, int width) {
        int height = change.length / width;
        int side = Math.min(Math.min(width, height), (int) (CLOSE_UP_RADII * ring(cell, Color.BLACK, 1).radiusPixels));
        int left = Math.max(0, Math.min(width - side, (int) cell.centreXPixels() - side / 2));
        int top = Math.max(0, Math.min(height - side, (int) cell.centreYPixels() - side / 2));
        double[] values = Vectors.of(side * side, at -> change[(top + at / side) * width + left + at % side]);
        // Far above the noise, so that an image with no response looks empty.
        double limit = Math.max(
                1e-9,
                NOISE_HEADROOM
                        * RunningMedian.of(Arrays.stream(values).map(Math::abs).toArray()));
        BufferedImage image = new BufferedImage(side, side, BufferedImage.TYPE_INT_RGB);
        IntStream.range(0, values.length)
                .forEach(at -> image.setRGB(at % side, at / side, Colours.diverging(values[at] / limit)));
        PictureView.Ring ring = new PictureView.Ring(
                cell.centreXPixels() - left,
                cell.centreYPixels() - top,
                ring(cell, Color.BLACK, 1).radiusPixels + 1,
                Color.DARK_GRAY,
                1,
                "");
        return view -> view.display(image, Collections.singletonList(ring));
    }

    /** From dark blue at 0 to yellow at 1, growing lighter all the way. */
    static Color ramp(double share) {
        return new Color((int) (40 + 210 * share * share), (int) (70 + 160 * share), (int) (190 - 150 * share));
    }

    /** A little larger than the cell, so that it hides none of it. */
    static PictureView.Ring ring(Roi cell, Color colour, float thickness) {
        double radius = Math.max(3, Math.sqrt(cell.pixelCount() / Math.PI) + 1);
        return new PictureView.Ring(cell.centreXPixels(), cell.centreYPixels(), radius, colour, thickness, "");
    }
}
