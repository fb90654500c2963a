package org.activestim.formats.suite2p;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.activestim.formats.npy.NpyData;
import org.activestim.formats.saved.PickleWriter;
import org.activestim.linalg.Matrix;

/** A small plane folder for a test to bend. Its image is 40 x 30, and F[n, t] = level + 100 n + t. */
final class PlaneSketch {
    final List<Map<String, Object>> stat = new ArrayList<>();
    final Map<String, Object> ops = new HashMap<>(Map.of("Lx", 40, "Ly", 30, "fs", 7.5, "neucoeff", 0.7));
    final Set<Integer> notCells = new HashSet<>();
    int frames = 10;
    int level = 1;

    /** Adds an ROI of the pixels at these x on one row. */
    Map<String, Object> roi(int y, int... xs) {
        Map<String, Object> roi = new HashMap<>(
                Map.of("xpix", xs, "ypix", IntStream.of(xs).map(x -> y).toArray()));
        stat.add(roi);
        return roi;
    }

    static PlaneSketch of(int rois) {
        PlaneSketch sketch = new PlaneSketch();
        IntStream.range(0, rois).forEach(roi -> sketch.roi(5, 3 + 10 * roi));
        return sketch;
    }

    float[][] traces() {
        float[][] traces = new float[stat.size()][frames];
        for (int roi = 0; roi < traces.length; roi++) {
            for (int frame = 0; frame < frames; frame++) {
                traces[roi][frame] = level + 100 * roi + frame;
            }
        }
        return traces;
    }

    /** The classifier takes every ROI for a cell, so {@link #notCells} are the user's edits. */
    Path save(Path folder) throws IOException {
        Files.createDirectories(folder);
        PickleWriter.write(folder.resolve("stat.npy"), stat);
        PickleWriter.write(folder.resolve("ops.npy"), ops);
        NpyData.of(traces()).save(folder.resolve("F.npy"));
        NpyData.of(traces()).save(folder.resolve("Fneu.npy"));
        NpyData.of(Matrix.of(stat.size(), 2, (roi, column) -> column == 0 && notCells.contains(roi) ? 0 : 1))
                .save(folder.resolve("iscell.npy"));
        return folder;
    }
}
