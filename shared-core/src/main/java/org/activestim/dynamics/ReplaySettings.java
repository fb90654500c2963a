package org.activestim.dynamics;

import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.activestim.task.BadInputException;

/** How to replay a recording. */
public final class ReplaySettings {
    private final int splits;
    private final OptionalInt rank;
    private final OptionalDouble ridge;
    private final long seed;

    private ReplaySettings(Builder builder) {
        splits = builder.splits;
        rank = builder.rank;
        ridge = builder.ridge;
        seed = builder.seed;
    }

    /** Starts from the paper's 20 splits. */
    public static Builder builder() {
        return new Builder();
    }

    public int splits() {
        return splits;
    }

    /** Empty to suit the recording. */
    public OptionalInt rank() {
        return rank;
    }

    /** Empty for a small ridge scaled to the data. */
    public OptionalDouble ridge() {
        return ridge;
    }

    public long seed() {
        return seed;
    }

    /** Each method refuses a value that makes no sense. */
    public static final class Builder {
        private static final int MOST_SPLITS = 1000;

        private int splits = 20;
        private OptionalInt rank = OptionalInt.empty();
        private OptionalDouble ridge = OptionalDouble.empty();
        private long seed = 1;

        private Builder() {}

        /** How many times to draw the held-out groups. */
        public Builder splits(int count) {
            if (count < 1 || count > MOST_SPLITS) {
                throw new BadInputException("splits is " + count + ". Give a number from 1 to " + MOST_SPLITS + ".");
            }
            splits = count;
            return this;
        }

        /** How many right singular vectors of B the active order aims at. */
        public Builder rank(int directions) {
            if (directions < 1) {
                throw new BadInputException("rank is " + directions + ". Give 1 or more, or leave it empty.");
            }
            rank = OptionalInt.of(directions);
            return this;
        }

        /** As in {@link ModelSettings.Builder#ridge}. */
        public Builder ridge(double weight) {
            ridge = ModelSettings.builder().ridge(weight).build().ridge();
            return this;
        }

        public Builder seed(long value) {
            seed = value;
            return this;
        }

        public ReplaySettings build() {
            return new ReplaySettings(this);
        }
    }
}
