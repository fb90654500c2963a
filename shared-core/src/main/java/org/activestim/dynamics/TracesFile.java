package org.activestim.dynamics;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.activestim.formats.Limits;
import org.activestim.formats.npy.NpyArray;
import org.activestim.formats.npy.Npz;
import org.activestim.formats.npy.TrialsFile;
import org.activestim.recording.Rois;
import org.activestim.task.BadInputException;

/** {@code traces.npz}: {@code activity} and {@code stimuli}, frames x cells, and optionally {@code rois}. */
public final class TracesFile {
    private TracesFile() {}

    public static Traces read(Path file) {
        try (Npz archive = Npz.open(file)) {
            NpyArray activity = archive.array("activity");
            NpyArray stimuli = archive.array("stimuli");
            if (!Arrays.equals(activity.shape(), stimuli.shape())) {
                throw BadInputException.in(
                        file,
                        "\"activity\" is " + activity.shapeText() + " but \"stimuli\" is " + stimuli.shapeText()
                                + ". Both need one row for each frame and one column for each cell.");
            }
            if (activity.columns() == 0 || activity.rows() <= activity.columns()) {
                throw activity.refusal(
                        "has " + activity.rows() + " rows and " + activity.columns() + " columns. It needs"
                                + " one row for each frame, and far more frames than cells; if it is cells x frames, save its"
                                + " transpose.");
            }
            Rois rois = rois(archive, Limits.ROIS.check(file, activity.columns()));
            float[][] values = activity.floatRows();
            for (int frame = 0; frame < values.length; frame++) {
                requireNoInfinity(activity, frame, values[frame]);
            }
            return new Traces(rois, values, TrialsFile.stimuli(stimuli));
        }
    }

    /** The archive's ROI numbers, or numbers from 0 when it has none. */
    static Rois rois(Npz archive, int cells) {
        if (!archive.has("rois")) {
            return Rois.numbered(cells);
        }
        NpyArray array = archive.array("rois");
        int[] numbers = array.integers();
        if (numbers.length != cells
                || IntStream.range(0, cells).anyMatch(cell -> numbers[cell] <= (cell == 0 ? -1 : numbers[cell - 1]))) {
            throw array.refusal("must list " + cells + " ROI numbers from 0, one for each cell, in ascending order."
                    + " Sort the cells by number, or leave the array out.");
        }
        return Rois.withNumbers(numbers);
    }

    private static void requireNoInfinity(NpyArray activity, int frame, float[] values) {
        for (int cell = 0; cell < values.length; cell++) {
            if (Math.abs(values[cell]) > Float.MAX_VALUE) {
                throw activity.refusal("is infinite or absurdly large in row " + frame + ", column " + cell
                        + " (counted from 0). Use NaN for a missing value.");
            }
        }
    }
}
