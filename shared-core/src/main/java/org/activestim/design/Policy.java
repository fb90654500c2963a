package org.activestim.design;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.estimate.NuclearEstimator;
import org.activestim.estimate.bayes.BayesEstimator;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Matrix;
import org.activestim.recording.Trials;
import org.activestim.task.BadInputException;
import org.activestim.task.Internal;
import org.activestim.task.Progress;

/** The ways of choosing groups. */
public enum Policy {
    /** Each group gives the largest fall in posterior variance. */
    BAYES,
    /** The paper's Algorithm 1. */
    LOWRANK,
    /** The paper's isotropic design, which covers all directions evenly and ignores the responses. */
    UNIFORM,
    /** Groups drawn at random. */
    RANDOM;

    /** As a rank, lets the data choose. */
    public static final int RANK_FROM_DATA = 0;

    /** The name that users type. */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    public static Policy named(String key) {
        for (Policy policy : values()) {
            if (policy.key().equalsIgnoreCase(key.trim())) {
                return policy;
            }
        }
        throw new BadInputException("There is no policy called '" + key + "'. Choose one of: "
                + Arrays.stream(values()).map(Policy::key).collect(Collectors.joining(", ")) + ".");
    }

    /**
     * Fits whatever this policy needs, and returns a planner that knows the trials so far, of which there may be none.
     *
     * @param rank how many directions {@link #LOWRANK} targets, or {@link #RANK_FROM_DATA}
     */
    public Planner planner(Trials soFar, Limits limits, Focus focus, int rank, Progress progress) {
        int cellCount = soFar.cellCount();
        requireRank(rank, cellCount);
        int[] targets = IntStream.range(0, cellCount).filter(limits::mayTarget).toArray();
        int[] senders = Arrays.stream(targets).filter(focus::includesSender).toArray();
        if (senders.length == 0) {
            throw Feasibility.refusal("none of the senders of interest may be targeted. Allow at least one");
        }
        switch (this) {
            case BAYES:
                return new BayesPlanner(new BayesEstimator().fit(soFar, progress), focus);
            case LOWRANK:
                return soFar.count() == 0
                        ? new UniformPlanner(cellCount, senders, soFar.stimuli())
                        : lowRank(
                                NuclearEstimator.crossValidated(true)
                                        .fit(soFar, progress)
                                        .coupling(),
                                soFar,
                                senders,
                                focus,
                                rank);
            case UNIFORM:
                return new UniformPlanner(cellCount, senders, soFar.stimuli());
            default:
                // Groups that held every sender of interest could not tell them apart.
                int largest = senders.length < targets.length ? (senders.length + 1) / 2 : senders.length;
                return new RandomPlanner(cellCount, senders, largest);
        }
    }

    /**
     * The trial count from which a planner that was made from {@code knownTrials} should be made afresh: at once for
     * {@link #BAYES}, when the trials have doubled for {@link #LOWRANK}, and never for the baselines.
     */
    public long nextRefit(int knownTrials) {
        switch (this) {
            case BAYES:
                return knownTrials + 1L;
            case LOWRANK:
                return Math.max(2L * knownTrials, 2);
            default:
                return Long.MAX_VALUE;
        }
    }

    /** Refuses a rank that this many cells cannot have. */
    public static void requireRank(int rank, int cellCount) {
        if (rank < 0 || rank > cellCount) {
            throw new BadInputException(
                    "rank must lie between 1 and the number of cells, " + cellCount + ", not at " + rank + ".");
        }
    }

    /** {@link #LOWRANK} over all cells, aimed at the top directions of an estimate that the caller has made. */
    @Internal
    public static Planner lowRankFrom(Matrix coupling, Trials soFar, Limits limits, int rank) {
        return lowRank(coupling, soFar, Indices.where(soFar.cellCount(), limits::mayTarget), Focus.EVERY_PAIR, rank);
    }

    private static Planner lowRank(Matrix coupling, Trials soFar, int[] senders, Focus focus, int rank) {
        Matrix directions =
                SendingModes.of(coupling, Indices.where(soFar.cellCount(), focus::includesResponder), senders, rank);
        return directions.columns() > 0
                ? new LowRankPlanner(directions, senders, soFar.stimuli())
                : new UniformPlanner(soFar.cellCount(), senders, soFar.stimuli());
    }
}
