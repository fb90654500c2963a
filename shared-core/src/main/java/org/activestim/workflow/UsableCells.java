package org.activestim.workflow;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.activestim.response.Activity;
import org.activestim.task.Progress;

/** Picks the cells whose traces can be used. */
final class UsableCells {
    private UsableCells() {}

    /** Leaves out, and names, the cells whose traces say nothing. */
    static int[] of(Activity activity, int[] artefactRoiNumbers, Progress progress) {
        int[] numbers = activity.rois().numbers();
        IntPredicate isArtefact = cell -> Arrays.stream(artefactRoiNumbers).anyMatch(number -> number == numbers[cell]);
        int[] usable = cells(activity, cell -> !activity.isFlat(cell) && !isArtefact.test(cell));
        name(activity, activity::isFlat, progress, "Left out for a flat or empty trace: %s.");
        name(activity, isArtefact, progress, "Left out for showing the stimulation light rather than a cell: %s.");
        int[] low = Arrays.stream(usable)
                .filter(activity::hasLowBaseline)
                .map(cell -> numbers[cell])
                .toArray();
        if (low.length > 0) {
            progress.warn("After neuropil correction the baseline is near or below zero in " + low.length + " of "
                    + usable.length + " cells (" + RunNotes.rois(low) + "). Their responses keep the right sign, but"
                    + " their size in dF/F is rough.");
        }
        return usable;
    }

    private static int[] cells(Activity activity, IntPredicate chosen) {
        return IntStream.range(0, activity.rois().size()).filter(chosen).toArray();
    }

    private static void name(Activity activity, IntPredicate chosen, Progress progress, String sentence) {
        int[] cells = cells(activity, chosen);
        if (cells.length > 0) {
            boolean targeted = activity.schedule().stimuli().stream()
                    .anyMatch(group -> Arrays.stream(cells).anyMatch(cell -> group.driveOf(cell) > 0));
            progress.warn(sentence.replace(
                            "%s", RunNotes.rois(activity.rois().select(cells).numbers()))
                    + (targeted ? " Light aimed there is ignored." : ""));
        }
    }
}
