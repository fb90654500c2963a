package org.activestim.results.files;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.activestim.formats.npy.NpyData;
import org.activestim.formats.npy.Npz;
import org.activestim.formats.npy.NpzWriter;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.recording.Segmentation;
import org.activestim.task.BadInputException;
import org.activestim.task.Internal;

/** {@code field.npz}: where the cells lie, their pixels, and each plane's mean image and usual registration shift. */
@Internal
public final class FieldFile {
    private static final String SHIFT = "registration_shift_";

    private FieldFile() {}

    public static void write(Path file, Rois rois, FieldOfView field) {
        int total = rois.asList().stream().mapToInt(Roi::pixelCount).sum();
        float[][] pixels = new float[3][total];
        int next = 0;
        for (Roi roi : rois.asList()) {
            for (int pixel = 0; pixel < roi.pixelCount(); pixel++, next++) {
                pixels[0][next] = roi.pixelX(pixel);
                pixels[1][next] = roi.pixelY(pixel);
                pixels[2][next] = roi.weight(pixel);
            }
        }
        int width = field.widthPixels();
        try (NpzWriter archive = new NpzWriter(file)) {
            archive.put("x", each(rois, Roi::centreXPixels));
            archive.put("y", each(rois, Roi::centreYPixels));
            archive.put("plane", NpyData.of(planes(rois)));
            archive.put(
                    "pixel_count",
                    NpyData.of(rois.asList().stream().mapToInt(Roi::pixelCount).toArray()));
            archive.put("pixels", NpyData.of(pixels));
            archive.put("size", NpyData.of(new int[] {width, field.heightPixels()}));
            archive.put("microns_per_pixel", NpyData.of(field.micronsPerPixel().orElse(Double.NaN)));
            IntStream.of(planes(rois))
                    .distinct()
                    .filter(plane ->
                            Arrays.stream(field.registrationShiftPixels(plane)).anyMatch(shift -> shift != 0))
                    .forEach(plane -> archive.put(SHIFT + plane, NpyData.of(field.registrationShiftPixels(plane))));
            IntStream.of(planes(rois))
                    .distinct()
                    .forEach(plane -> field.meanImage(plane)
                            .ifPresent(image -> archive.put(
                                    "mean_image_" + plane,
                                    NpyData.ofFloatRows(
                                            field.heightPixels(),
                                            width,
                                            row -> Arrays.copyOfRange(image, row * width, (row + 1) * width)))));
        }
    }

    public static Segmentation read(Path file, int[] numbers) {
        try (Npz archive = Npz.open(file)) {
            double[] xs = archive.array("x").vector();
            double[] ys = archive.array("y").vector();
            int[] planes = archive.array("plane").integers();
            int[] counts = archive.array("pixel_count").integers();
            int[] size = archive.array("size").integers();
            long total = IntStream.of(counts).asLongStream().sum();
            float[][] pixels =
                    total == 0 ? new float[3][0] : archive.array("pixels").floatRows();
            if (IntStream.of(xs.length, ys.length, planes.length, counts.length).anyMatch(n -> n != numbers.length)
                    || IntStream.of(counts).anyMatch(count -> count < 0)
                    || size.length != 2
                    || pixels.length != 3
                    || pixels[0].length != total) {
                throw mismatch(file);
            }
            List<Roi> rois = new ArrayList<>();
            for (int cell = 0, from = 0; cell < numbers.length; from += counts[cell++]) {
                rois.add(
                        counts[cell] == 0
                                ? Roi.at(numbers[cell], planes[cell], xs[cell], ys[cell])
                                : roi(numbers[cell], planes[cell], pixels, from, from + counts[cell]));
            }
            FieldOfView field = FieldOfView.of(size[0], size[1])
                    .withMicronsPerPixel(archive.array("microns_per_pixel").vector()[0]);
            for (int plane : IntStream.of(planes).distinct().toArray()) {
                if (archive.has(SHIFT + plane)) {
                    double[] shift = archive.array(SHIFT + plane).vector();
                    if (shift.length != 2 || !Double.isFinite(shift[0] + shift[1])) {
                        throw mismatch(file);
                    }
                    field = field.withRegistrationShift(plane, shift[0], shift[1]);
                }
                if (archive.has("mean_image_" + plane)) {
                    Matrix image = archive.array("mean_image_" + plane).matrix();
                    if (image.columns() != size[0] || image.rows() != size[1]) {
                        throw mismatch(file);
                    }
                    field = field.withMeanImage(plane, floats(image.data()));
                }
            }
            return Segmentation.of(new Rois(rois), field);
        }
    }

    public static BadInputException mismatch(Path file) {
        return BadInputException.in(file, "does not match the other results in its folder. Run the fit again.");
    }

    private static Roi roi(int number, int plane, float[][] pixels, int from, int to) {
        return new Roi(
                number,
                plane,
                IntStream.range(from, to).map(pixel -> (int) pixels[0][pixel]).toArray(),
                IntStream.range(from, to).map(pixel -> (int) pixels[1][pixel]).toArray(),
                Arrays.copyOfRange(pixels[2], from, to));
    }

    private static int[] planes(Rois rois) {
        return rois.asList().stream().mapToInt(Roi::plane).toArray();
    }

    private static NpyData each(Rois rois, ToDoubleFunction<Roi> property) {
        return NpyData.of(Vectors.of(rois.size(), cell -> property.applyAsDouble(rois.get(cell))));
    }

    private static float[] floats(double[] values) {
        float[] result = new float[values.length];
        for (int index = 0; index < values.length; index++) {
            result[index] = (float) values[index];
        }
        return result;
    }
}
