package org.activestim.dynamics;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.activestim.task.BadInputException;

/** Which autoregression to fit, how to test it, and what to compare it with. */
public final class ModelSettings {
    /** Leaves at least half of a 70-frame window to predict. */
    private static final int HIGHEST_ORDER = 30;

    private final int order;
    private final OptionalInt rank;
    private final boolean fullRank;
    private final OptionalDouble ridge;
    private final OptionalDouble shrinkage;
    private final Holdout holdout;
    private final int[] comparedRanks;
    private final int gruUnits;
    private final int gruSteps;
    private final long seed;

    private ModelSettings(Builder builder) {
        order = builder.order;
        rank = builder.rank;
        fullRank = builder.fullRank;
        ridge = builder.ridge;
        shrinkage = builder.shrinkage;
        holdout = builder.holdout;
        comparedRanks = builder.comparedRanks;
        gruUnits = builder.gruUnits;
        gruSteps = builder.gruSteps;
        seed = builder.seed;
    }

    /** Starts from order 4, a cross-validated rank and held-out groups. */
    public static Builder builder() {
        return new Builder();
    }

    public int order() {
        return order;
    }

    /** Empty when the rank is full or is to be cross-validated. */
    public OptionalInt rank() {
        return rank;
    }

    public boolean isFullRank() {
        return fullRank;
    }

    /** Empty for a small ridge scaled to the data. */
    public OptionalDouble ridge() {
        return ridge;
    }

    /** Empty for none at a given rank, and to cross-validate it along with the rank. */
    public OptionalDouble shrinkage() {
        return shrinkage;
    }

    public Holdout holdout() {
        return holdout;
    }

    public int[] comparedRanks() {
        return comparedRanks.clone();
    }

    public int gruUnits() {
        return gruUnits;
    }

    public int gruSteps() {
        return gruSteps;
    }

    public long seed() {
        return seed;
    }

    /** Each method refuses a value that makes no sense. */
    public static final class Builder {
        private int order = 4;
        private OptionalInt rank = OptionalInt.empty();
        private boolean fullRank;
        private OptionalDouble ridge = OptionalDouble.empty();
        private OptionalDouble shrinkage = OptionalDouble.empty();
        private Holdout holdout = Holdout.GROUPS;
        private int[] comparedRanks = {0, 5, 15, 35};
        private int gruUnits = 32;
        private int gruSteps = 500;
        private long seed = 1;

        private Builder() {}

        public Builder order(int frames) {
            require(frames >= 1 && frames <= HIGHEST_ORDER, "order is " + frames, "from 1 to " + HIGHEST_ORDER);
            order = frames;
            return this;
        }

        /** Of the part beside the diagonal; 0 fits cells that do not influence each other. */
        public Builder rank(int value) {
            require(value >= 0, "rank is " + value, "of 0 or more");
            rank = OptionalInt.of(value);
            fullRank = false;
            return this;
        }

        public Builder fullRank() {
            rank = OptionalInt.empty();
            fullRank = true;
            return this;
        }

        /** The weight of the squared coefficients, added to the squared error summed over frames. */
        public Builder ridge(double weight) {
            require(weight >= 0 && weight < 1e100, "ridge is " + weight, "of 0 or more");
            ridge = OptionalDouble.of(weight);
            return this;
        }

        /**
         * Removes the low-rank modes that are weaker than this multiple of the strongest that pure noise would give.
         * 0 is the paper's plain least squares.
         */
        public Builder shrinkage(double multiple) {
            require(multiple >= 0 && multiple <= 1000, "shrinkage is " + multiple, "from 0 to 1000");
            shrinkage = OptionalDouble.of(multiple);
            return this;
        }

        public Builder holdout(Holdout value) {
            holdout = value;
            return this;
        }

        /** Further ranks to score on held-out frames. Those not below the number of cells are skipped. */
        public Builder comparedRanks(int... ranks) {
            Arrays.stream(ranks).forEach(each -> require(each >= 0, "ranks holds " + each, "of 0 or more"));
            comparedRanks = ranks.clone();
            return this;
        }

        /** Hidden units in the encoder and in the decoder; 0 leaves the GRU out. */
        public Builder gruUnits(int units) {
            require(units >= 0 && units <= 4096, "gruunits is " + units, "from 0 to 4096");
            gruUnits = units;
            return this;
        }

        /** Steps of Adam, each on 16 windows. */
        public Builder gruSteps(int steps) {
            require(steps >= 1, "grusteps is " + steps, "of 1 or more");
            gruSteps = steps;
            return this;
        }

        public Builder seed(long value) {
            seed = value;
            return this;
        }

        public ModelSettings build() {
            return new ModelSettings(this);
        }

        private static void require(boolean fine, String found, String range) {
            if (!fine) {
                throw new BadInputException(found + ". Give a number " + range + ".");
            }
        }
    }
}
