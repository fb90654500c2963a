package org.activestim.response;

import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.activestim.task.BadInputException;
import org.jspecify.annotations.Nullable;

/** How traces become responses. Whatever is left unset is taken from the data. */
public final class ResponseSettings {
    /** How the frames around a stimulus are combined. */
    public enum Weighting {
        /** By their information, with the state before the stimulus and the previous trial's tail regressed out. */
        WEIGHTED,
        /** The paper's plain sum of the frames after the light. */
        SUM
    }

    public static final ResponseSettings DEFAULTS = builder().build();

    private static final double MOST_FRAMES_PER_SECOND = 100_000;

    private final @Nullable Integer windowFrames;
    private final @Nullable Integer lightFrames;
    private final @Nullable Double neuropilCoefficient;
    private final @Nullable Double frameRateHertz;
    private final Weighting weighting;

    private ResponseSettings(Builder builder) {
        windowFrames = builder.windowFrames;
        lightFrames = builder.lightFrames;
        neuropilCoefficient = builder.neuropilCoefficient;
        frameRateHertz = builder.frameRateHertz;
        weighting = builder.weighting;
    }

    public static Builder builder() {
        return new Builder();
    }

    public Builder toBuilder() {
        return builder()
                .windowFrames(windowFrames)
                .lightFrames(lightFrames)
                .neuropilCoefficient(neuropilCoefficient)
                .frameRateHertz(frameRateHertz)
                .weighting(weighting);
    }

    /** Frames from the onset to the end of the response. Unset: to the next onset, at most 1 s after the light. */
    public OptionalInt windowFrames() {
        return windowFrames == null ? OptionalInt.empty() : OptionalInt.of(windowFrames);
    }

    /** Frames spoilt by the light, from each onset. Unset: the log's durations, or else the artefact's length. */
    public OptionalInt lightFrames() {
        return lightFrames == null ? OptionalInt.empty() : OptionalInt.of(lightFrames);
    }

    /** The share of the neuropil trace to subtract. Unset: the recording's own. */
    public OptionalDouble neuropilCoefficient() {
        return neuropilCoefficient == null ? OptionalDouble.empty() : OptionalDouble.of(neuropilCoefficient);
    }

    /** Frames a second, for each plane. Unset: the recording's own. */
    public OptionalDouble frameRateHertz() {
        return frameRateHertz == null ? OptionalDouble.empty() : OptionalDouble.of(frameRateHertz);
    }

    public Weighting weighting() {
        return weighting;
    }

    /** A null leaves a setting to the data. */
    public static final class Builder {
        private @Nullable Integer windowFrames;
        private @Nullable Integer lightFrames;
        private @Nullable Double neuropilCoefficient;
        private @Nullable Double frameRateHertz;
        private Weighting weighting = Weighting.WEIGHTED;

        private Builder() {}

        public Builder windowFrames(@Nullable Integer frames) {
            if (frames != null && frames < 1) {
                throw new BadInputException("window is " + frames + ": give a number of frames, at least 1.");
            }
            windowFrames = frames;
            return this;
        }

        public Builder lightFrames(@Nullable Integer frames) {
            if (frames != null && frames < 0) {
                throw new BadInputException("duration is " + frames + ": give a number of frames, 0 or more.");
            }
            lightFrames = frames;
            return this;
        }

        public Builder neuropilCoefficient(@Nullable Double coefficient) {
            if (coefficient != null && !(coefficient >= 0 && Double.isFinite(coefficient))) {
                throw new BadInputException("neuropil is " + coefficient + ": give 0 or more; 0.7 is usual.");
            }
            neuropilCoefficient = coefficient;
            return this;
        }

        public Builder frameRateHertz(@Nullable Double rate) {
            if (rate != null && !(rate > 0 && rate <= MOST_FRAMES_PER_SECOND)) {
                throw new BadInputException("framerate is " + rate + ": give the frames a second, such as 30.");
            }
            frameRateHertz = rate;
            return this;
        }

        public Builder weighting(Weighting chosen) {
            weighting = chosen;
            return this;
        }

        public ResponseSettings build() {
            return new ResponseSettings(this);
        }
    }
}
