package org.activestim.formats.suite2p;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.activestim.formats.FileErrors;
import org.activestim.formats.npy.NpyData;
import org.activestim.formats.saved.PickleWriter;
import org.activestim.linalg.Matrix;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.Recording;
import org.activestim.recording.Roi;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/** Writes one plane as Suite2p 0.14 does, with the keys that Suite2p's own window reads. */
public final class Suite2pWriter {
    private static final double DECAY_SECONDS = 1;

    private Suite2pWriter() {}

    /**
     * The recording's ROIs must be numbered from 0 without a gap. Its missing frames become bad frames. {@code spks.npy}
     * holds only the rises of each trace, since the window opens no folder without one.
     *
     * @param notCells the ROIs to mark as something other than a cell
     */
    public static void write(Path planeFolder, Recording recording, BitSet notCells) {
        int count = recording.cellCount();
        if (count == 0 || recording.rois().get(count - 1).number() != count - 1) {
            throw new IllegalArgumentException("Suite2p numbers its ROIs from 0 without a gap");
        }
        FileErrors.write(planeFolder, () -> Files.createDirectories(planeFolder));
        int frames = recording.frameCount();
        BitSet bad = recording.missingFrames();
        NpyData.ofFloatRows(count, frames, roi -> filled(recording.fluorescence(roi), bad))
                .save(planeFolder.resolve("F.npy"));
        NpyData.ofFloatRows(count, frames, roi -> filled(recording.neuropil(roi), bad))
                .save(planeFolder.resolve("Fneu.npy"));
        NpyData.ofFloatRows(count, frames, roi -> rises(recording.fluorescence(roi)))
                .save(planeFolder.resolve("spks.npy"));
        NpyData.of(Matrix.of(count, 2, (roi, column) -> notCells.get(roi) ? 0 : 1))
                .save(planeFolder.resolve("iscell.npy"));
        List<Map<String, Object>> stat = new ArrayList<>();
        for (int roi = 0; roi < count; roi++) {
            stat.add(stat(recording.rois().get(roi), recording.fluorescence(roi)));
        }
        PickleWriter.write(planeFolder.resolve("stat.npy"), stat);
        PickleWriter.write(planeFolder.resolve("ops.npy"), ops(recording, bad));
    }

    private static Map<String, Object> stat(Roi roi, float[] trace) {
        int pixels = roi.pixelCount();
        float[] weights = new float[pixels];
        IntStream.range(0, pixels).forEach(pixel -> weights[pixel] = roi.weight(pixel));
        boolean[] soma = new boolean[pixels];
        Arrays.fill(soma, true);
        DescriptiveStatistics values = new DescriptiveStatistics(IntStream.range(0, trace.length)
                .mapToDouble(frame -> trace[frame])
                .filter(Double::isFinite)
                .toArray());
        Map<String, Object> stat = new TreeMap<>();
        stat.put("xpix", IntStream.range(0, pixels).map(roi::pixelX).toArray());
        stat.put("ypix", IntStream.range(0, pixels).map(roi::pixelY).toArray());
        stat.put("lam", weights);
        if (roi.hasPosition()) {
            stat.put(
                    "med", Arrays.asList((int) Math.round(roi.centreYPixels()), (int) Math.round(roi.centreXPixels())));
        }
        stat.put("npix", pixels);
        stat.put("radius", Math.sqrt(pixels / Math.PI));
        stat.put("overlap", new boolean[pixels]);
        stat.put("soma_crop", soma);
        stat.put("skew", values.getSkewness());
        stat.put("std", values.getStandardDeviation());
        Arrays.asList("compact", "footprint", "aspect_ratio", "npix_norm").forEach(key -> stat.put(key, 1.0));
        return stat;
    }

    private static Map<String, Object> ops(Recording recording, BitSet bad) {
        FieldOfView field = recording.field();
        int frames = recording.frameCount();
        boolean[] badFrames = new boolean[frames];
        bad.stream().forEach(frame -> badFrames[frame] = true);
        Map<String, Object> ops = new TreeMap<>();
        recording.frameRateHertz().ifPresent(rate -> ops.put("fs", rate));
        ops.put("nframes", frames);
        ops.put("nplanes", 1);
        ops.put("nchannels", 1);
        ops.put("aspect", 1.0);
        ops.put("tau", DECAY_SECONDS);
        ops.put("diameter", (int)
                Math.ceil(2 * Math.sqrt(recording.rois().get(0).pixelCount() / Math.PI)));
        ops.put("neucoeff", recording.neuropilCoefficient());
        ops.put("extraction", Collections.singletonMap("neuropil_coefficient", recording.neuropilCoefficient()));
        ops.put("badframes", badFrames);
        ops.put("frames_per_file", orWhole(recording.framesPerFile(), frames));
        ops.put("frames_per_folder", orWhole(recording.framesPerFolder(), frames));
        ops.put("Lx", field.widthPixels());
        ops.put("Ly", field.heightPixels());
        ops.put("xrange", Arrays.asList(0, field.widthPixels()));
        ops.put("yrange", Arrays.asList(0, field.heightPixels()));
        field.meanImage(recording.rois().get(0).plane()).ifPresent(pixels -> {
            int width = field.widthPixels();
            float[][] image = IntStream.range(0, field.heightPixels())
                    .mapToObj(y -> Arrays.copyOfRange(pixels, y * width, (y + 1) * width))
                    .toArray(float[][]::new);
            ops.put("meanImg", image);
            ops.put("meanImgE", scaledToOne(image));
        });
        return ops;
    }

    private static float[][] scaledToOne(float[][] image) {
        float brightest = Float.MIN_NORMAL;
        for (float[] row : image) {
            for (float pixel : row) {
                brightest = Math.max(brightest, pixel);
            }
        }
        float[][] scaled = new float[image.length][image[0].length];
        for (int y = 0; y < image.length; y++) {
            for (int x = 0; x < image[y].length; x++) {
                scaled[y][x] = image[y][x] / brightest;
            }
        }
        return scaled;
    }

    private static int[] orWhole(int[] lengths, int frames) {
        return lengths.length == 0 ? new int[] {frames} : lengths;
    }

    /** Suite2p keeps numbers in its bad frames, and its window cannot scale a trace with NaN. */
    private static float[] filled(float[] trace, BitSet bad) {
        int firstGood = Math.min(bad.nextClearBit(0), trace.length - 1);
        bad.stream().forEach(frame -> trace[frame] = trace[frame < firstGood ? firstGood : Math.max(frame - 1, 0)]);
        return trace;
    }

    private static float[] rises(float[] trace) {
        float[] rises = new float[trace.length];
        for (int frame = 1; frame < trace.length; frame++) {
            rises[frame] = trace[frame] > trace[frame - 1] ? trace[frame] - trace[frame - 1] : 0;
        }
        return rises;
    }
}
