package org.activestim.workflow;

import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.RoiNumbers;
import org.activestim.recording.Trials;
import org.activestim.results.FitResult;
import org.activestim.task.BadInputException;

/** The cells and trials that the user leaves out of a fit. */
final class Omissions {
    private static final String ROIS = FitResult.OMITTED_ROIS;

    private Omissions() {}

    /**
     * A cell goes as if it had never been marked as one. A trial keeps its number and its light, which later trials may
     * still feel, and loses its responses.
     */
    static Experiment apply(Experiment whole, String rois, String trialNumbers) {
        Trials trials = whole.trials();
        int[] omittedTrials = trialsNamed(trialNumbers, trials.count());
        int[] omittedCells = RoiNumbers.cells(ROIS, rois, trials.rois());
        if (omittedTrials.length + omittedCells.length == 0) {
            return whole;
        }
        RunNotes remarks = whole.remarks();
        if (omittedTrials.length > 0) {
            Matrix responses = trials.responses().copy();
            Arrays.stream(omittedTrials)
                    .forEach(trial -> responses.setRow(trial, Vectors.filled(responses.columns(), Double.NaN)));
            trials = trials.withResponses(responses);
            remarks.settings.put(FitResult.OMITTED_TRIALS, listed(omittedTrials));
            remarks.warn(
                    "Left out at your request: " + RunNotes.rois(omittedTrials).replace("ROI", "trial") + ".");
        }
        int[] kept = IntStream.range(0, trials.rois().layout().recordedCount())
                .filter(cell -> Arrays.binarySearch(omittedCells, cell) < 0)
                .toArray();
        if (kept.length < 2) {
            throw new BadInputException(ROIS + " leaves fewer than 2 cells. Leave out fewer.");
        }
        if (omittedCells.length > 0) {
            int[] numbers = trials.rois().select(omittedCells).numbers();
            remarks.settings.put(ROIS, listed(numbers));
            remarks.warn("Left out at your request: " + RunNotes.rois(numbers) + "."
                    + (trials.rois().layout().isSquare() ? " Light aimed there is ignored." : ""));
        }
        return new Experiment(
                trials.selectCells(kept),
                whole.segmentation().select(kept),
                whole.activity().map(activity -> activity.select(kept)).orElse(null),
                remarks);
    }

    private static int[] trialsNamed(String text, int trialCount) {
        String cure = " List trials like this: 3, 7, 20-45. They run from 0 to " + (trialCount - 1) + ".";
        int[] trials;
        try {
            trials = RoiNumbers.parse(FitResult.OMITTED_TRIALS, text);
        } catch (BadInputException unreadable) {
            throw new BadInputException(
                    FitResult.OMITTED_TRIALS + ": '" + text + "' is not a list of trials." + cure, unreadable);
        }
        if (trials.length > 0 && trials[trials.length - 1] >= trialCount) {
            throw new BadInputException(
                    FitResult.OMITTED_TRIALS + ": there is no trial " + trials[trials.length - 1] + "." + cure);
        }
        if (trials.length == trialCount) {
            throw new BadInputException(FitResult.OMITTED_TRIALS + " leaves no trial. Leave out fewer.");
        }
        return trials;
    }

    private static String listed(int[] numbers) {
        return Arrays.stream(numbers).mapToObj(Integer::toString).collect(Collectors.joining(", "));
    }
}
