package org.activestim.dynamics;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.dynamics.frames.RollOutWindow;
import org.activestim.dynamics.frames.TrainingFrames;
import org.activestim.estimate.GroupFolds;
import org.activestim.task.BadInputException;

/** Frames to learn from, and windows to test on that share no frame with them. */
final class HoldoutSplit {
    private static final double TEST_SHARE = 0.2;
    private static final double LARGEST_TEST_SHARE = 0.6;
    private static final int FARTHEST_SEED_SHIFT = 15;

    final List<RollOutWindow> windows;
    final int heldOutGroups;
    private final Traces traces;
    private final int order;
    private final BitSet usable;

    private HoldoutSplit(Traces traces, int order, BitSet usable, List<RollOutWindow> windows, int heldOutGroups) {
        this.traces = traces;
        this.order = order;
        this.usable = usable;
        this.windows = windows;
        this.heldOutGroups = heldOutGroups;
    }

    static HoldoutSplit of(Traces traces, int order, Holdout holdout, Random random) {
        BitSet everything = new BitSet();
        everything.set(0, traces.frameCount());
        HoldoutSplit whole = new HoldoutSplit(traces, order, everything, Collections.emptyList(), 0);
        switch (holdout) {
            case GROUPS:
                return whole.withoutGroups(random)
                        .orElseThrow(() -> new BadInputException("No group can be held out: the " + RollOutWindow.FRAMES
                                + "-frame windows around any one group's trials cover most of the recording ("
                                + traces.frameCount() + " frames, " + traces.onsets().length
                                + " trials). Set holdout to tail or none."));
            case TAIL:
                return whole.withoutTail();
            default:
                return whole;
        }
    }

    TrainingFrames training() {
        return new TrainingFrames(traces, order, usable::get);
    }

    boolean isUsable(int frame) {
        return usable.get(frame);
    }

    /** A further split of the frames to learn from, or empty when every group's windows would take too many. */
    Optional<HoldoutSplit> withoutGroups(Random random) {
        int[] onsets = traces.onsets();
        List<List<Integer>> groups = GroupFolds.shuffledGroups(
                IntStream.of(onsets).mapToObj(traces::group).collect(Collectors.toList()), random);
        int available = usable.cardinality();
        BitSet left = (BitSet) usable.clone();
        List<RollOutWindow> chosen = new ArrayList<>();
        int held = 0;
        for (List<Integer> trials : groups) {
            if (left.cardinality() <= (1 - TEST_SHARE) * available || traces.frameCount() < RollOutWindow.FRAMES) {
                break;
            }
            BitSet without = (BitSet) left.clone();
            List<RollOutWindow> around = new ArrayList<>();
            for (int trial : trials) {
                RollOutWindow window =
                        around(onsets[trial], trial + 1 < onsets.length ? onsets[trial + 1] : traces.frameCount());
                without.clear(window.start(), window.start() + window.frames());
                if (usable.nextClearBit(window.start()) >= window.start() + window.frames()) {
                    around.add(window);
                }
            }
            if (!around.isEmpty() && without.cardinality() >= (1 - LARGEST_TEST_SHARE) * available) {
                left = without;
                chosen.addAll(around);
                held++;
            }
        }
        chosen.sort(Comparator.comparingInt(RollOutWindow::start));
        return held == 0 ? Optional.empty() : Optional.of(new HoldoutSplit(traces, order, left, chosen, held));
    }

    /** A further split, whose windows are the unbroken runs in the last fifth of the frames to learn from. */
    HoldoutSplit withoutTail() {
        int[] frames = usable.stream().toArray();
        int first = frames.length == 0 ? 0 : frames[(int) (frames.length * (1 - TEST_SHARE))];
        List<RollOutWindow> runs = new ArrayList<>();
        for (int start = usable.nextSetBit(first); start >= 0; start = usable.nextSetBit(usable.nextClearBit(start))) {
            int end = usable.nextClearBit(start);
            int seeded = seedStart(start, 1, end - order);
            if (IntStream.range(seeded + order, end).anyMatch(frame -> !traces.isLost(frame))) {
                runs.add(new RollOutWindow(seeded, end - seeded));
            }
        }
        if (runs.isEmpty()) {
            throw new BadInputException("The last fifth of the recording has too few recorded frames to test a model"
                    + " of order " + order + " on. Set holdout to none and give a rank, or use a longer recording.");
        }
        return new HoldoutSplit(traces, order, usable.get(0, first), runs, 0);
    }

    private RollOutWindow around(int onset, int nextOnset) {
        int centred =
                Math.max(0, Math.min(onset - RollOutWindow.FRAMES / 2, traces.frameCount() - RollOutWindow.FRAMES));
        int start = onset >= centred + RollOutWindow.FRAMES - FARTHEST_SEED_SHIFT
                ? centred
                : seedStart(centred, -1, centred);
        return new RollOutWindow(start, RollOutWindow.FRAMES, onset + 1, nextOnset + 1);
    }

    /** The nearest start in one direction whose seed frames were all recorded, if there is one close by. */
    private int seedStart(int wanted, int direction, int latest) {
        return IntStream.range(0, FARTHEST_SEED_SHIFT)
                .map(shift -> wanted + direction * shift)
                .filter(start -> start >= 0 && start <= latest)
                .filter(start -> IntStream.range(start, start + order).noneMatch(traces::isLost))
                .findFirst()
                .orElse(wanted);
    }
}
