package org.activestim.workflow;

import org.activestim.recording.FieldOfView;
import org.activestim.results.Connections;
import org.activestim.task.BadInputException;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/** What {@link Fit} reads, and how it estimates. */
public final class FitSettings {
    /** The estimators. */
    public enum Method {
        /** The Bayesian low-rank model, which has nothing to tune and alone gives uncertainties. */
        BAYES,
        /** The coupling within a nuclear-norm ball, and the direct responses free. */
        NUCLEAR,
        /** Least squares with a ridge. */
        LEAST_SQUARES,
        /** The paper's estimator: all of H within a nuclear-norm ball. */
        NUCLEAR_ALL
    }

    final Inputs inputs;
    final Method estimator;
    final @Nullable Double radius;
    final @Nullable Double ridge;
    final double falseDiscoveryRate;
    final double strayLightPixels;
    final @Nullable Double micronsPerPixel;
    final long seed;
    final String omittedRois;
    final String omittedTrials;
    final @Nullable String givenKeys;

    private FitSettings(Builder builder) {
        inputs = builder.inputs;
        estimator = builder.estimator;
        radius = builder.radius;
        ridge = builder.ridge;
        falseDiscoveryRate = builder.falseDiscoveryRate;
        strayLightPixels = builder.strayLightPixels == null ? Double.NaN : builder.strayLightPixels;
        micronsPerPixel = builder.micronsPerPixel;
        seed = builder.seed;
        omittedRois = builder.omittedRois;
        omittedTrials = builder.omittedTrials;
        givenKeys = builder.givenKeys;
    }

    public static Builder builder(Inputs inputs) {
        return new Builder(inputs);
    }

    /** A null leaves a setting to the data. */
    public static final class Builder {
        private final Inputs inputs;
        private Method estimator = Method.BAYES;
        private @Nullable Double radius;
        private @Nullable Double ridge;
        private double falseDiscoveryRate = Connections.USUAL_RATE;
        private @Nullable Double strayLightPixels;
        private @Nullable Double micronsPerPixel;
        private long seed = 1;
        private String omittedRois = "";
        private String omittedTrials = "";
        private @Nullable String givenKeys;

        private Builder(Inputs inputs) {
            this.inputs = inputs;
        }

        public Builder estimator(Method method) {
            estimator = method;
            return this;
        }

        /** The bound on the nuclear norm of the coupling, in the units of the responses. */
        public Builder radius(@Nullable Double bound) {
            radius = notNegative("radius", bound);
            return this;
        }

        /** The penalty on squared effects, for least squares. */
        public Builder ridge(@Nullable Double penalty) {
            ridge = notNegative("ridge", penalty);
            return this;
        }

        public Builder falseDiscoveryRate(double rate) {
            Connections.requireRate(rate);
            falseDiscoveryRate = rate;
            return this;
        }

        /** Pairs closer than this are flagged. */
        public Builder strayLightPixels(@Nullable Double distance) {
            strayLightPixels = notNegative("straylight", distance);
            return this;
        }

        /** The scale of the image, which Suite2p does not record. */
        public Builder micronsPerPixel(@Nullable Double scale) {
            micronsPerPixel = FieldOfView.checkedScale(scale);
            return this;
        }

        /** Chooses the held-out groups and the shuffled control. */
        public Builder seed(long value) {
            seed = value;
            return this;
        }

        /** ROIs and trials to leave out, each listed like "3, 7, 20-45". Trials count from 0, in order of time. */
        public Builder omit(String rois, String trials) {
            omittedRois = rois;
            omittedTrials = trials;
            return this;
        }

        /** The keys that the user gave, but for paths, so that the results tell them from what the data chose. */
        @Internal
        public Builder givenKeys(String macroOptions) {
            givenKeys = macroOptions;
            return this;
        }

        public FitSettings build() {
            if (radius != null && estimator != Method.NUCLEAR && estimator != Method.NUCLEAR_ALL) {
                throw new BadInputException(
                        "radius belongs to estimator=nuclear or nuclearall. Choose one, or leave radius out.");
            }
            if (ridge != null && estimator != Method.LEAST_SQUARES) {
                throw new BadInputException(
                        "ridge belongs to estimator=leastsquares. Choose that, or leave ridge out.");
            }
            return new FitSettings(this);
        }

        private static @Nullable Double notNegative(String key, @Nullable Double value) {
            if (value != null && !(value >= 0 && Double.isFinite(value))) {
                throw new BadInputException(key + " is " + value + ": give 0 or more, or leave it out.");
            }
            return value;
        }
    }
}
