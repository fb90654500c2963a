package org.activestim.loop.decide;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Stimulus;

/**
 * Notices that the light is not driving its targets, from the traces alone and with no fit.
 *
 * <p>In each trial every cell's rise across the pulse is divided by its noise, and each target is ranked among the cells
 * that were not lit. Its share of wins less a half, x, has mean 0 and variance 1/12 without light (the Mann-Whitney
 * statistic). A cumulative sum of the log likelihood ratio, 12 d (d / 2 - x), weighs that against the mean d that the
 * cell has shown so far. So cells that never fire count for nothing, and cells that have fired well count the most.
 */
final class ResponseMonitor {
    /** For a cell not yet seen: half of the targets fire, and those then beat nine cells in ten. */
    private static final double EXPECTED_WINS = 0.2;
    /** That guess is worth this many trials. */
    private static final double PRIOR_TRIALS = 3;

    private static final double ALARM_LOG_ODDS = 10;
    /** Until light has been seen at all, the question is put once, not at every trial, and needs less evidence. */
    private static final double FIRST_LOG_ODDS = 5;

    /** In standard errors over a stretch of trials: under the first nothing shows, over the second light surely does. */
    private static final double NO_SIGN = 1.5;

    private static final double SURE_SIGN = 3.5;
    /** Enough to choose between two words for a fault that is already certain. */
    private static final double LIKELY_SIGN = 2.5;

    private static final int FEWEST_IN_A_STRETCH = 15;
    private static final int FEWEST_AT_FIRST = 20;
    private static final int FEWEST_UNLIT_CELLS = 4;
    private static final double BEFORE_SECONDS = 0.15;
    private static final double AFTER_SECONDS = 0.25;
    private static final double NOISE_FRAMES = 500;
    /** Suite2p's usual share of the neuropil. */
    private static final double NEUROPIL_SHARE = 0.7;

    private final int framesBefore;
    private final int framesAfter;
    private final Deque<double[]> before = new ArrayDeque<>();
    private final List<double[]> after = new ArrayList<>();
    private final double[] noise;
    private final double[] winSums;
    private final double[] driveSums;
    private final List<Runnable> lessons = new ArrayList<>();
    private int noiseFrames;
    private double[] resting = {};
    private Stimulus group = Stimulus.BLANK;
    private Stimulus groupBefore = Stimulus.BLANK;
    private Stimulus latestLit = Stimulus.BLANK;
    private boolean seenToWork;
    private Stretch stretch = new Stretch();

    ResponseMonitor(int cellCount, double frameRateHertz) {
        framesBefore = (int) Math.max(1, Math.round(BEFORE_SECONDS * frameRateHertz));
        framesAfter = (int) Math.max(1, Math.round(AFTER_SECONDS * frameRateHertz));
        noise = new double[cellCount];
        winSums = new double[cellCount];
        driveSums = new double[cellCount];
    }

    /** Call {@link #judge} first, for the trial before. */
    void fired(Stimulus stimulus) {
        group = stimulus;
        groupBefore = latestLit;
        latestLit = stimulus.isBlank() ? latestLit : stimulus;
        resting = mean(before);
        after.clear();
        stretch.trials++;
    }

    /** For every frame that is dark and steady. */
    void add(float[] fluorescence, float[] neuropil) {
        double[] frame = Vectors.of(noise.length, cell -> fluorescence[cell] - NEUROPIL_SHARE * neuropil[cell]);
        if (!before.isEmpty()) {
            double share = 1 / Math.min(++noiseFrames, NOISE_FRAMES);
            double[] last = before.getLast();
            for (int cell = 0; cell < noise.length; cell++) {
                double step = Math.abs(frame[cell] - last[cell]);
                noise[cell] += Double.isNaN(step) ? 0 : share * (step - noise[cell]);
            }
        }
        before.addLast(frame);
        if (before.size() > framesBefore) {
            before.removeFirst();
        }
        if (after.size() < framesAfter) {
            after.add(frame);
        }
    }

    /** For a lit frame. Any dark ones since the trial was fired had been waiting from before it. */
    void addLit() {
        after.clear();
    }

    /** Judges the latest trial, once. After a failure the test starts afresh. */
    Optional<Failure> judge() {
        if (!group.isBlank() && resting.length > 0 && !after.isEmpty()) {
            double[] level = mean(after);
            weigh(Vectors.of(noise.length, cell -> (level[cell] - resting[cell]) / noise[cell]));
        }
        group = Stimulus.BLANK;
        Stretch ended = stretch;
        if (ended.logOdds <= (seenToWork ? 0 : -FIRST_LOG_ODDS) || ended.targets.score() >= SURE_SIGN) {
            // Cells are learnt from only once the light is known to work, or darkness would teach that none fires.
            lessons.forEach(Runnable::run);
            seenToWork = true;
            restart();
        } else if (ended.logOdds >= (seenToWork ? ALARM_LOG_ODDS : FIRST_LOG_ODDS)
                && ended.targets.score() < NO_SIGN
                && ended.judged >= (seenToWork ? FEWEST_IN_A_STRETCH : FEWEST_AT_FIRST)) {
            restart();
            seenToWork = false;
            return Optional.of(new Failure(ended.trials, ended.targetsBefore.score() >= LIKELY_SIGN));
        }
        return Optional.empty();
    }

    private void restart() {
        lessons.clear();
        stretch = new Stretch();
    }

    /** A cell of both groups says nothing, since it is lit by the right mask and by the one before alike. */
    private void weigh(double[] rises) {
        int[] targets = only(group, groupBefore, rises);
        double[] unlit = outside(group, groupBefore, rises);
        if (unlit.length == 0 || targets.length == 0) {
            return;
        }
        double variance = (targets.length + unlit.length + 1) / (12.0 * unlit.length);
        for (int cell : targets) {
            double wins = wins(rises[cell], unlit);
            double drive = group.driveOf(cell);
            double expected = drive
                    * Math.max(0, (winSums[cell] + PRIOR_TRIALS * EXPECTED_WINS) / (driveSums[cell] + PRIOR_TRIALS));
            stretch.logOdds += expected * (expected / 2 - wins) / variance;
            stretch.targets.add(expected, wins, variance);
            lessons.add(() -> {
                winSums[cell] += wins;
                driveSums[cell] += drive;
            });
        }
        double[] unlitBefore = outside(groupBefore, group, rises);
        for (int cell : only(groupBefore, group, rises)) {
            stretch.targetsBefore.add(groupBefore.driveOf(cell), wins(rises[cell], unlitBefore), variance);
        }
        stretch.judged++;
    }

    /** The rises of the cells in neither group or, where those are few, of all outside the first. */
    private static double[] outside(Stimulus first, Stimulus second, double[] rises) {
        int[] cells = Indices.where(rises.length, cell -> Double.isFinite(rises[cell]) && first.driveOf(cell) == 0);
        int[] inNeither =
                Arrays.stream(cells).filter(cell -> second.driveOf(cell) == 0).toArray();
        return Arrays.stream(inNeither.length < FEWEST_UNLIT_CELLS ? cells : inNeither)
                .mapToDouble(cell -> rises[cell])
                .toArray();
    }

    private static int[] only(Stimulus in, Stimulus notIn, double[] rises) {
        return in.cells()
                .filter(cell -> notIn.driveOf(cell) == 0 && Double.isFinite(rises[cell]))
                .toArray();
    }

    private static double wins(double rise, double[] others) {
        return Arrays.stream(others).map(other -> Math.signum(rise - other)).sum() / (2 * others.length);
    }

    private double[] mean(Collection<double[]> frames) {
        return Vectors.of(
                frames.isEmpty() ? 0 : noise.length,
                cell -> frames.stream().mapToDouble(frame -> frame[cell]).sum() / frames.size());
    }

    /** The latest trials did not drive their targets. */
    static final class Failure {
        /** Blanks among them included. */
        final int trialCount;
        /** Whether each drove the group before it instead. */
        final boolean oneBehind;

        Failure(int trialCount, boolean oneBehind) {
            this.trialCount = trialCount;
            this.oneBehind = oneBehind;
        }

        String cause() {
            return oneBehind
                    ? "The targets do not respond, but those of the trial before do: the SLM is one mask behind."
                            + " Raise its settling time, or check its driver."
                    : "The targets do not respond: no light seems to reach them."
                            + " Check the laser, the beam's path, the calibration and the power per cell.";
        }
    }

    /** The trials since the light was last seen to work. */
    private static final class Stretch {
        final WeightedSum targets = new WeightedSum();
        final WeightedSum targetsBefore = new WeightedSum();
        double logOdds;
        int trials;
        int judged;
    }

    private static final class WeightedSum {
        private double sum;
        private double variance;

        void add(double weight, double value, double valueVariance) {
            sum += weight * value;
            variance += weight * weight * valueVariance;
        }

        /** In standard errors. */
        double score() {
            return variance > 0 ? sum / Math.sqrt(variance) : 0;
        }
    }
}
