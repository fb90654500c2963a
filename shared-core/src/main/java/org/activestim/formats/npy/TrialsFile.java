package org.activestim.formats.npy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.activestim.formats.HeapWatch;
import org.activestim.formats.Limits;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Trials;
import org.activestim.task.BadInputException;

/** {@code trials.npz}: {@code stimuli} and {@code responses}, trials x cells, and optionally {@code rois}. */
public final class TrialsFile {
    private static final int VERSION = 1;
    /** How far single precision or a projection may leave a drive outside [0, 1]. */
    private static final double ROUNDING = 1e-6;

    private static final int BYTES_PER_TARGET = Integer.BYTES + Double.BYTES;
    private static final int BYTES_PER_STIMULUS = 64;

    private TrialsFile() {}

    /** Columns come back in ascending order of ROI number. */
    public static Trials read(Path file) {
        try (Npz archive = Npz.open(file)) {
            if (archive.has("version")
                    && !Arrays.equals(archive.array("version").integers(), new int[] {VERSION})) {
                throw BadInputException.in(file, "was written by a newer ActiveStim. Update ActiveStim to open it.");
            }
            NpyArray stimuli = archive.array("stimuli");
            NpyArray responses = archive.array("responses");
            if (stimuli.rows() != responses.rows() || stimuli.columns() != responses.columns()) {
                throw BadInputException.in(
                        file,
                        "\"stimuli\" is " + stimuli.shapeText() + " but \"responses\" is " + responses.shapeText()
                                + ". Both need one row for each trial and one column for each cell.");
            }
            Limits.TRIALS.check(file, stimuli.rows());
            int cells = Limits.ROIS.check(file, stimuli.columns());
            if (cells == 0) {
                throw stimuli.refusal("has no columns. It needs one for each cell.");
            }
            int[] numbers = archive.has("rois")
                    ? roiNumbers(archive.array("rois"), cells)
                    : IntStream.range(0, cells).toArray();
            int[] order = IntStream.range(0, cells)
                    .boxed()
                    .sorted(Comparator.comparingInt(column -> numbers[column]))
                    .mapToInt(Integer::intValue)
                    .toArray();
            Matrix values = responses(responses, order);
            Arrays.sort(numbers);
            return new Trials(Rois.withNumbers(numbers), stimuli(stimuli, order), values);
        }
    }

    public static void write(Path file, Trials trials) {
        int cells = trials.cellCount();
        try (NpzWriter archive = new NpzWriter(file)) {
            archive.putCompressed(
                    "stimuli",
                    NpyData.ofRows(
                            trials.count(),
                            cells,
                            trial -> trials.stimuli().get(trial).toDrives(cells)));
            archive.put("responses", NpyData.of(trials.responses()));
            archive.put("rois", NpyData.of(trials.rois().numbers()));
            archive.put("version", NpyData.of(new int[] {VERSION}));
        }
    }

    /** Each row of drives in [0, 1] as a stimulus, without holding the array. */
    public static List<Stimulus> stimuli(NpyArray drives) {
        return stimuli(drives, new int[0]);
    }

    /** An empty {@code order} keeps the columns as they are. */
    private static List<Stimulus> stimuli(NpyArray array, int[] order) {
        List<Stimulus> stimuli = new ArrayList<>();
        HeapWatch heap = new HeapWatch(array.file, 0);
        array.forEachRow((row, drives) -> {
            boolean blank = true;
            for (int column = 0; column < drives.length; column++) {
                double drive = drives[column];
                if (drive != 0) {
                    if (!(drive >= -ROUNDING && drive <= 1 + ROUNDING)) {
                        throw array.refusal("has " + drive + " in row " + row + ", column " + column
                                + " (counted from 0). Drives lie between 0 and 1: divide by the full power.");
                    }
                    drives[column] = Math.max(0, Math.min(1, drive));
                    blank = false;
                }
            }
            Stimulus stimulus = blank
                    ? Stimulus.BLANK
                    : Stimulus.fromDrives(
                            order.length == 0 ? drives : Vectors.of(order.length, cell -> drives[order[cell]]));
            stimuli.add(stimulus);
            heap.add(BYTES_PER_STIMULUS + (double) BYTES_PER_TARGET * stimulus.size());
        });
        return stimuli;
    }

    private static Matrix responses(NpyArray array, int[] order) {
        Matrix responses = array.matrix();
        for (int trial = 0; trial < responses.rows(); trial++) {
            double[] row = responses.row(trial);
            for (int cell = 0; cell < order.length; cell++) {
                if (Double.isInfinite(row[order[cell]])) {
                    throw array.refusal("is infinite in row " + trial + ", column " + order[cell]
                            + " (counted from 0). Use NaN for a missing response.");
                }
                responses.set(trial, cell, row[order[cell]]);
            }
        }
        return responses;
    }

    private static int[] roiNumbers(NpyArray array, int cells) {
        int[] numbers = array.integers();
        if (numbers.length != cells) {
            throw array.refusal(
                    "lists " + numbers.length + " ROIs for " + cells + " columns. Give one number for each column.");
        }
        if (Arrays.stream(numbers).filter(number -> number >= 0).distinct().count() != cells) {
            throw array.refusal("repeats a number or has a negative one. Give each column its own ROI number, from 0.");
        }
        return numbers;
    }
}
