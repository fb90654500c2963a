package org.activestim.workflow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.activestim.recording.MatrixLayout;
import org.activestim.recording.Rois;
import org.activestim.recording.Trials;
import org.activestim.recording.Verdict;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;

/**
 * The one check on inputs that are used together, whether folders, fits, trials files, journals or positions given
 * apart. They must hold the same cells and targets, in the same units, and no trial twice.
 */
final class Combination {
    private final List<String> names;
    private final Progress progress;

    /** One name for each input, for messages. */
    Combination(List<String> names, Progress progress) {
        this.names = names;
        this.progress = progress;
    }

    /** The ROI numbers, ascending, that mean one and the same cell in every input. */
    int[] sharedCells(List<Rois> inputs) {
        MatrixLayout first = inputs.get(0).layout();
        for (int input = 1; input < inputs.size(); input++) {
            MatrixLayout other = inputs.get(input).layout();
            if (!(first.isSquare() && other.isSquare()) && !Arrays.equals(first.targetRois(), other.targetRois())) {
                throw new BadInputException(names.get(input) + " does not have the same targets as " + names.get(0)
                        + ". Give both the same columns of stimuli, or fit them apart.");
            }
        }
        return SharedCells.of(inputs.stream().map(Rois::recorded).collect(Collectors.toList()), names, progress);
    }

    /** Refuses a segmentation that was given only for its positions, unless it agrees with what is known of these cells. */
    static void requirePositionsOf(
            Rois cells, String cellsName, Rois positions, String positionsName, Progress progress) {
        int[] moved = SharedCells.moved(cells, cellsName, positions, positionsName);
        if (moved.length > 0) {
            progress.warn(cellsName + " and " + positionsName + " disagree on the position of " + RunNotes.rois(moved)
                    + ". Check that they share one segmentation.");
        }
    }

    /** One input after another, each in blocks of its own. They must hold just the {@link #sharedCells}. */
    Trials join(List<Trials> inputs) {
        CommonDriveScale power =
                new CommonDriveScale(inputs.stream().map(Trials::units).collect(Collectors.toList()), names);
        power.notes().forEach(progress::warn);
        List<Trials> scaled = inputs.stream()
                .map(input -> input.withStimuli(power.rescaled(input.stimuli(), input.units()))
                        .withUnits(power.commonTo(input.units())))
                .collect(Collectors.toList());
        List<Verdict> doubts = new ArrayList<>();
        power.doubt().ifPresent(doubts::add);
        doubts.addAll(ResponseUnits.compare(scaled, names));
        doubts.addAll(RepeatedTrials.find(scaled, names));
        Trials all = scaled.get(0);
        for (Trials input : scaled.subList(1, scaled.size())) {
            all = all.followedBy(input).withContext(all.context().followedByNewBlocks(input.context()));
        }
        for (Verdict doubt : doubts) {
            progress.warn(doubt.warning());
            all = all.withVerdict(all.verdict().orElse(doubt).orWorse(doubt));
        }
        return all;
    }
}
