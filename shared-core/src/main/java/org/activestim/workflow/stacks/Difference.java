package org.activestim.workflow.stacks;

import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.linalg.Indices;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.response.Activity;
import org.activestim.response.Schedule;
import org.activestim.response.pixels.Movie;
import org.activestim.response.pixels.TriggeredImage;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;
import org.jspecify.annotations.Nullable;

/** The trials of one group, or all that lit one cell, whose difference image is wanted. */
public final class Difference {
    private static final double USUAL_WINDOW_SECONDS = 0.25;

    private final Activity activity;
    private final Stimulus targets;
    private final int[] trials;

    private Difference(Activity activity, Stimulus targets, Predicate<Stimulus> chosen) {
        this.activity = activity;
        this.targets = targets;
        List<Stimulus> stimuli = activity.schedule().stimuli();
        trials = Indices.where(stimuli.size(), trial -> chosen.test(stimuli.get(trial)));
    }

    /** The distinct groups are numbered from 0 in order of first use, without the blanks. */
    public static Difference ofGroup(Activity activity, int group) {
        List<Stimulus> groups = activity.schedule().stimuli().stream()
                .filter(stimulus -> !stimulus.isBlank())
                .distinct()
                .collect(Collectors.toList());
        if (group >= groups.size()) {
            throw new BadInputException("group is " + group + ", but the log has " + groups.size()
                    + " distinct groups, numbered from 0. Give a lower number.");
        }
        return new Difference(activity, groups.get(group), groups.get(group)::equals);
    }

    public static Difference ofRoi(Activity activity, int roiNumber) {
        int cell = activity.rois().cellOf(roiNumber);
        if (cell < 0 || activity.schedule().stimuli().stream().noneMatch(group -> group.driveOf(cell) > 0)) {
            throw new BadInputException("roi is " + roiNumber + ", but that ROI "
                    + (cell < 0 ? "is not one of the cells" : "was never stimulated") + ". Give a target of the log.");
        }
        return new Difference(activity, Stimulus.of(cell), group -> group.driveOf(cell) > 0);
    }

    /** The cells to circle. */
    public Rois targets() {
        return activity.rois().select(targets.cells().toArray());
    }

    /** Each window is a quarter of a second unless given. */
    public TriggeredImage measure(
            Movie movie, @Nullable Integer framesBefore, @Nullable Integer framesAfter, Progress progress) {
        Schedule schedule = activity.schedule();
        int usual = (int)
                Math.ceil(USUAL_WINDOW_SECONDS * activity.frameRateHertz().orElse(Activity.ASSUMED_FRAMES_PER_SECOND));
        return TriggeredImage.of(
                movie,
                schedule,
                trials,
                framesBefore == null ? usual : framesBefore,
                framesAfter == null ? usual : framesAfter,
                missingFrames(),
                progress);
    }

    /** Those in which no target has a value: bad frames of the targets' own planes. */
    private BitSet missingFrames() {
        BitSet missing = new BitSet();
        IntStream.range(0, activity.frameCount())
                .filter(frame -> IntStream.range(0, targets.size())
                        .allMatch(target -> Float.isNaN(activity.value(targets.cell(target), frame))))
                .forEach(missing::set);
        return missing;
    }
}
