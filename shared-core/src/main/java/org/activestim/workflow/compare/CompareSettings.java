package org.activestim.workflow.compare;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.activestim.design.Limits;
import org.activestim.design.Policy;
import org.activestim.simulate.CircuitFamily;
import org.activestim.simulate.Contender;
import org.activestim.task.BadInputException;
import org.jspecify.annotations.Nullable;

/** What to compare, and on which simulator. */
public final class CompareSettings {
    public static final String USUAL_POLICIES = "bayes, lowrank, uniform, random";
    public static final int USUAL_COUNT = 1000;
    public static final int USUAL_GROUP_SIZE = 10;
    public static final int USUAL_REPEATS = 3;
    public static final int USUAL_NEURONS = 150;
    public static final int USUAL_MODES = 5;

    final CircuitFamily family;
    final int neurons;
    final int modes;
    final @Nullable Path savedSimulator;
    final @Nullable Double noiseSd;
    final List<Contender> contenders;
    final int count;
    final int repeats;
    final int rank;
    final Limits limits;
    final long seed;
    private final String estimator;
    private final String ranks;

    private CompareSettings(Builder builder) {
        family = builder.family;
        neurons = builder.neurons;
        modes = builder.modes;
        savedSimulator = builder.savedSimulator;
        noiseSd = builder.noiseSd;
        contenders = Contenders.parse(builder.policies, builder.estimator, builder.ranks, builder.radii);
        estimator = builder.estimator;
        ranks = builder.ranks.trim();
        count = builder.count;
        repeats = builder.repeats;
        rank = builder.rank;
        limits = builder.limits;
        seed = builder.seed;
    }

    public static Builder builder() {
        return new Builder();
    }

    /** Each key that applied, and its value. */
    Map<String, String> keys() {
        Map<String, String> keys = new LinkedHashMap<>();
        if (savedSimulator == null) {
            keys.put("circuit", family.key());
            keys.put("neurons", Integer.toString(neurons));
            if (family != CircuitFamily.CORTEX) {
                keys.put("modes", Integer.toString(modes));
            }
        } else {
            keys.put("simulator", savedSimulator.toString());
        }
        keys.put("noise", noiseSd == null ? "the simulator's own" : noiseSd.toString());
        keys.put("policies", contenders.stream().map(Contender::name).collect(Collectors.joining(", ")));
        keys.put("estimator", estimator);
        keys.put(
                "rank",
                !ranks.isEmpty() ? ranks : rank == Policy.RANK_FROM_DATA ? "from the data" : Integer.toString(rank));
        keys.put("count", Integer.toString(count));
        keys.put("repeats", Integer.toString(repeats));
        keys.put("groupsize", Integer.toString(limits.groupSize()));
        keys.put("rest", Integer.toString(limits.restTrials()));
        keys.put("share", Double.toString(limits.maxShare()));
        keys.put("spacing", Double.toString(limits.spacingPixels()));
        keys.put("blanks", Double.toString(limits.blankShare()));
        keys.put("seed", Long.toString(seed));
        return keys;
    }

    /** Collects the settings. */
    public static final class Builder {
        private CircuitFamily family = CircuitFamily.HUBS;
        private int neurons = USUAL_NEURONS;
        private int modes = USUAL_MODES;
        private @Nullable Path savedSimulator;
        private @Nullable Double noiseSd;
        private String policies = USUAL_POLICIES;
        private String estimator = "bayes";
        private String ranks = "";
        private String radii = "";
        private int count = USUAL_COUNT;
        private int repeats = USUAL_REPEATS;
        private int rank = Policy.RANK_FROM_DATA;
        private Limits limits = Limits.groupsOf(USUAL_GROUP_SIZE).build();
        private long seed = 1;

        private Builder() {}

        public Builder circuit(CircuitFamily builtIn, int neuronCount, int trueRank) {
            family = builtIn;
            neurons = neuronCount;
            modes = trueRank;
            return this;
        }

        /** The results of fit or dynamics, which then take the place of the built-in circuit. */
        public Builder savedSimulator(@Nullable Path folder) {
            savedSimulator = folder;
            return this;
        }

        /** Each cell's own noise in one trial; null keeps the simulator's. */
        public Builder noiseSd(@Nullable Double sd) {
            noiseSd = sd;
            return this;
        }

        /** A list such as "bayes, lowrank+nuclear", and the estimator for the entries that name none. */
        public Builder policies(String list, String usualEstimator) {
            policies = list;
            estimator = usualEstimator;
            return this;
        }

        public Builder count(int trials) {
            count = trials;
            return this;
        }

        public Builder repeats(int experiments) {
            repeats = experiments;
            return this;
        }

        /** For lowrank; null lets the data choose. */
        public Builder rank(@Nullable Integer aimedModes) {
            rank = aimedModes == null ? Policy.RANK_FROM_DATA : aimedModes;
            return this;
        }

        /** Lists such as "5, 10", or empty. lowrank is run at each rank, and the nuclear estimators at each radius. */
        public Builder sweep(String rankList, String radiusList) {
            ranks = rankList;
            radii = radiusList;
            return this;
        }

        public Builder limits(Limits forEveryPolicy) {
            limits = forEveryPolicy;
            return this;
        }

        public Builder seed(long value) {
            seed = value;
            return this;
        }

        public CompareSettings build() {
            if (noiseSd != null && !(noiseSd > 0 && Double.isFinite(noiseSd))) {
                throw new BadInputException("noise must be above 0, not " + noiseSd + ".");
            }
            if (rank != Policy.RANK_FROM_DATA && !ranks.trim().isEmpty()) {
                throw new BadInputException("Give rank or ranks, but not both.");
            }
            return new CompareSettings(this);
        }
    }
}
