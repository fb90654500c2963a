package org.activestim.formats.npy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.activestim.formats.FileErrors;
import org.activestim.formats.HeapWatch;
import org.activestim.formats.Limits;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.MatrixLayout;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Trials;
import org.activestim.task.BadInputException;
import org.activestim.task.Heap;

/**
 * {@code trials.npz}: {@code stimuli}, trials x targets, and {@code responses}, trials x cells; optionally the
 * {@code rois} of the cells and of the {@code targets}, and the {@link TrialAnnotations}.
 */
public final class TrialsFile {
    private static final int VERSION = 2;
    private static final List<String> NAMES = Arrays.asList("stimuli", "responses", "rois", "targets", "version");
    /** How far single precision or a projection may leave a drive outside [0, 1]. */
    private static final double ROUNDING = 1e-6;

    private static final int BYTES_PER_TARGET = Integer.BYTES + Double.BYTES;
    private static final int BYTES_PER_STIMULUS = 64;

    private TrialsFile() {}

    /** Cells come back in ascending order of ROI number. */
    public static Trials read(Path file) {
        return read(file, note -> {});
    }

    /** The same, and tells {@code notes} what it assumed or left unread. */
    public static Trials read(Path file, Consumer<String> notes) {
        try (Npz archive = Npz.open(file)) {
            int[] version = archive.has("version") ? archive.array("version").integers() : new int[] {1};
            if (version.length != 1 || version[0] > VERSION) {
                throw BadInputException.in(file, "was written by a newer ActiveStim. Update ActiveStim to open it.");
            }
            NpyArray stimuli = archive.array("stimuli");
            NpyArray responses = archive.array("responses");
            if (stimuli.rows() != responses.rows()) {
                throw BadInputException.in(
                        file,
                        "\"stimuli\" is " + stimuli.shapeText() + " but \"responses\" is " + responses.shapeText()
                                + ". Both need one row for each trial.");
            }
            Limits.TRIALS.check(file, stimuli.rows());
            int cells = columns(responses, "cell");
            int[] numbers = archive.has("rois")
                    ? roiNumbers(archive.array("rois"), cells)
                    : IntStream.range(0, cells).toArray();
            int[] targets =
                    targets(archive, columns(stimuli, "target"), numbers, note -> notes.accept(file + ": " + note));
            int[] order = Indices.ascending(cells, column -> numbers[column]);
            Rois recorded = Rois.withNumbers(Arrays.stream(numbers).sorted().toArray());
            boolean square = Arrays.equals(targets, numbers);
            Rois rois = square ? recorded : recorded.withTargets(targets);
            MatrixLayout layout = rois.layout();
            Heap.require("Reading " + file, (double) Double.BYTES * stimuli.rows() * layout.unitCount());
            Matrix values = layout.paddedResponses(responses(responses, order));
            List<Stimulus> groups = stimuli(
                    stimuli,
                    square
                            ? drives -> Stimulus.fromDrives(Vectors.of(cells, cell -> drives[order[cell]]))
                            : layout::stimulus);
            noteUnread(archive, file, notes);
            return TrialAnnotations.read(archive, file, new Trials(rois, groups, values), order);
        }
    }

    public static void write(Path file, Trials trials) {
        MatrixLayout layout = trials.rois().layout();
        try (NpzWriter archive = new NpzWriter(file)) {
            archive.putCompressed("stimuli", drives(trials.stimuli(), trials.rois()));
            archive.put(
                    "responses",
                    NpyData.ofRows(
                            trials.count(),
                            layout.recordedCount(),
                            trial -> layout.ofRecorded(trials.responses().row(trial))));
            archive.put("rois", NpyData.of(trials.rois().recorded().numbers()));
            if (!layout.isSquare()) {
                archive.put("targets", NpyData.of(layout.targetRois()));
            }
            TrialAnnotations.write(archive, trials);
            archive.put("version", NpyData.of(new int[] {VERSION}));
        }
    }

    /** Groups x targets, as in {@code stimuli} and groups.npy. */
    public static NpyData drives(List<Stimulus> groups, Rois rois) {
        return NpyData.ofRows(
                groups.size(),
                rois.layout().targetCount(),
                group -> rois.layout().drives(groups.get(group)));
    }

    /** Each row of an array with one column for each target of {@code rois}; blanks and repeats are kept. */
    public static List<Stimulus> stimuli(NpyArray drives, Rois rois) {
        MatrixLayout layout = rois.layout();
        if (drives.columns() != layout.targetCount()) {
            String kind = layout.isSquare() ? "cell" : "target";
            throw drives.refusal("is " + drives.shapeText() + ", but this experiment has " + layout.targetCount() + " "
                    + kind + "s. Give one row for each group and one column for each " + kind + ".");
        }
        return stimuli(drives, layout::stimulus);
    }

    /** Each row of drives in [0, 1] as a stimulus, without holding the array. */
    public static List<Stimulus> stimuli(NpyArray drives) {
        return stimuli(drives, Stimulus::fromDrives);
    }

    private static List<Stimulus> stimuli(NpyArray array, Function<double[], Stimulus> fromRow) {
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
            Stimulus stimulus = blank ? Stimulus.BLANK : fromRow.apply(drives);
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

    private static int columns(NpyArray array, String kind) {
        if (array.columns() == 0) {
            throw array.refusal("has no columns. It needs one for each " + kind + ".");
        }
        return Limits.ROIS.check(array.file, array.columns());
    }

    /** The ROI number of each column of the stimuli. */
    private static int[] targets(Npz archive, int columns, int[] numbers, Consumer<String> notes) {
        if (!archive.has("targets") && columns == numbers.length) {
            return numbers;
        }
        if (Arrays.stream(numbers).anyMatch(number -> number > Integer.MAX_VALUE - columns)) {
            throw archive.array("rois")
                    .refusal("has a number that is too large. Give each column its ROI number, from 0.");
        }
        if (!archive.has("targets")) {
            notes.accept("there are " + columns + " targets and " + numbers.length + " recorded "
                    + (numbers.length == 1 ? "cell" : "cells")
                    + ", so no target is taken to be a recorded cell, and targets go by their columns, from 0."
                    + " If some are recorded, add a targets array with their ROI numbers.");
            return Indices.of(columns, column -> MatrixLayout.NO_ROI);
        }
        NpyArray array = archive.array("targets");
        int[] targets = array.integers();
        if (targets.length != columns) {
            throw array.refusal("lists " + targets.length + " targets for the " + columns
                    + " columns of \"stimuli\". Give each column its ROI number, or -1 for none.");
        }
        if (MatrixLayout.repeatsAnRoi(targets) || Arrays.stream(targets).anyMatch(roi -> roi < MatrixLayout.NO_ROI)) {
            throw array.refusal(
                    "repeats an ROI or has a number below -1. Give each column its own ROI number, or -1 for none.");
        }
        Set<Integer> recorded = Arrays.stream(numbers).boxed().collect(Collectors.toSet());
        int[] strangers = Arrays.stream(targets)
                .filter(roi -> roi >= 0 && !recorded.contains(roi))
                .toArray();
        if (strangers.length > 0) {
            notes.accept(strangers.length + " of the targets are ROIs that have no responses, such as ROI "
                    + strangers[0] + ". If they should have, check that targets and rois count alike, from 0.");
        }
        return targets;
    }

    private static void noteUnread(Npz archive, Path file, Consumer<String> notes) {
        List<String> unread = archive.names();
        unread.removeIf(name ->
                Stream.concat(NAMES.stream(), TrialAnnotations.NAMES.stream()).anyMatch(name::equalsIgnoreCase));
        if (!unread.isEmpty()) {
            notes.accept(
                    file + ": these arrays were not used: " + FileErrors.quote(String.join(", ", unread))
                            + ". Beside stimuli and responses, a trials file may hold rois, targets, centres, time, block, covariates and covariate_names.");
        }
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
