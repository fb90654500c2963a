package org.activestim.formats.suite2p;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.linalg.Indices;
import org.activestim.recording.Rois;
import org.activestim.task.Heap;
import org.activestim.task.Progress;

/** Reads the traces of the cells alone, and brings all planes to one length with NaN. */
final class TraceReader {
    private final List<PlaneRois> parts;
    private final Rois cells;
    private final int frames;

    TraceReader(List<PlaneRois> parts, Rois cells) {
        this.parts = parts;
        this.cells = cells;
        frames = parts.stream().mapToInt(part -> part.frameCount).max().orElse(0);
        int kinds = parts.stream().anyMatch(part -> part.store.has(PlaneStore.FNEU)) ? 2 : 1;
        Heap.require(
                "Reading " + cells.size() + " cells of " + frames + " frames",
                (double) Float.BYTES * kinds * cells.size() * frames);
    }

    /** A part that lacks these traces gives zeros. */
    float[][] read(String name, Progress progress) {
        float[][] traces = new float[cells.size()][];
        int firstRoi = 0;
        int cell = 0;
        for (PlaneRois part : parts) {
            progress.step("Reading " + name, (double) cell / traces.length);
            int offset = firstRoi;
            int[] rows = Indices.where(part.count(), row -> cells.cellOf(offset + row) >= 0);
            float[][] own =
                    part.store.has(name) ? part.store.rows(name, rows) : new float[rows.length][part.frameCount];
            for (int row = 0; row < own.length; row++) {
                traces[cell++] = padded(own[row]);
                own[row] = traces[cell - 1];
            }
            firstRoi += part.count();
        }
        return traces;
    }

    /** The combined view fills short planes up with zeros: the last frames, in which a whole plane is exactly 0. */
    void markPadding(float[][] fluorescence) {
        Map<Integer, List<Integer>> cellsOfPlane = IntStream.range(0, cells.size())
                .boxed()
                .collect(Collectors.groupingBy(cell -> cells.get(cell).plane()));
        for (List<Integer> plane : cellsOfPlane.values()) {
            int end = plane.stream()
                    .mapToInt(cell -> endOfSignal(fluorescence[cell]))
                    .max()
                    .orElse(0);
            if (end > 0) {
                plane.forEach(cell -> Arrays.fill(fluorescence[cell], end, frames, Float.NaN));
            }
        }
    }

    private static int endOfSignal(float[] trace) {
        int end = trace.length;
        while (end > 0 && trace[end - 1] == 0) {
            end--;
        }
        return end;
    }

    private float[] padded(float[] trace) {
        float[] whole = trace.length == frames ? trace : Arrays.copyOf(trace, frames);
        for (int frame = 0; frame < frames; frame++) {
            if (frame >= trace.length || Float.isInfinite(whole[frame])) {
                whole[frame] = Float.NaN;
            }
        }
        return whole;
    }
}
