package org.activestim.loop;

import static org.activestim.loop.support.Checks.require;

import java.util.Objects;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/** What a run does: its light, its timing, how it chooses groups and when it ends. Checked when it is built. */
public final class Protocol {
    private final Builder values;

    private Protocol(Builder values) {
        this.values = values;
    }

    public static Builder builder() {
        return new Builder();
    }

    /** Reads what {@link #toJson} wrote; {@code source} names the text in a refusal. */
    public static Protocol fromJson(String json, String source) {
        return ProtocolJson.read(json, source);
    }

    public String toJson() {
        return ProtocolJson.write(this);
    }

    public Builder toBuilder() {
        return ProtocolJson.copy(this);
    }

    public DoseLimits limits() {
        return Objects.requireNonNull(values.limits);
    }

    /** The power at a cell at full drive. It has no default. */
    public double cellMilliwatts() {
        return values.cellMilliwatts;
    }

    /** How long each pulse lasts. */
    public double pulseMillis() {
        return values.pulseMillis;
    }

    /** The pulses in each trial. The limit on pulse length holds for their sum. */
    public int pulseCount() {
        return values.pulseCount;
    }

    /** The rate of a trial's pulses, if it has several. */
    public double pulseHertz() {
        return values.pulseHertz;
    }

    @Internal
    public Train train() {
        return values.train();
    }

    /** Whether each trial waits for the rig's external trigger. {@link #trialMillis} is then the least interval. */
    public boolean triggered() {
        return values.triggered;
    }

    /** A triggered run pauses itself when no trigger comes for this long. */
    public double triggerTimeoutSeconds() {
        return values.triggerTimeoutSeconds;
    }

    /** From one trial's onset to the next. */
    public double trialMillis() {
        return values.trialMillis;
    }

    /** How long the SLM needs after a new mask. */
    public double settleMillis() {
        return values.settleMillis;
    }

    /** The run ends after this many trials. */
    public int trialCount() {
        return values.trialCount;
    }

    /** The run ends after this long, pauses included; 0 for no such end. */
    public double minutes() {
        return values.minutes;
    }

    /** The run ends once the expected relative error is this low; 0 for no such end. */
    public double targetError() {
        return values.targetError;
    }

    /** How groups are chosen, by the name that the design command uses. */
    public String policy() {
        return values.policy;
    }

    /** The most targets in a trial. */
    public int groupSize() {
        return values.groupSize;
    }

    /** The share of trials with no target. */
    public double blankShare() {
        return values.blankShare;
    }

    /** Whether blanks are shams: the gate, the galvo and the trigger work as in any trial, with the power down. */
    public boolean shams() {
        return values.shams;
    }

    /** Whether the run pauses when its targets do not respond. Otherwise it only warns. */
    public boolean pausesWithoutResponse() {
        return values.pausesWithoutResponse;
    }

    /** The largest share of the trials in which one cell is a target. */
    public double cellShare() {
        return values.cellShare;
    }

    /** The least distance between targets of one group. */
    public double spacingPixels() {
        return values.spacingPixels;
    }

    /** The ROI numbers that may be targeted; none means all. */
    public int[] targetRois() {
        return values.targetRois.clone();
    }

    /** The ROI numbers whose outputs matter most; none means all. */
    public int[] senderRois() {
        return values.senderRois.clone();
    }

    /** The ROI numbers whose inputs matter most; none means all. */
    public int[] responderRois() {
        return values.responderRois.clone();
    }

    /** On a simulated clock, a run repeats exactly for a seed. */
    public long seed() {
        return values.seed;
    }

    /** Imaging before the first trial, in which the cells are found in today's image. */
    public double baselineSeconds() {
        return values.baselineSeconds;
    }

    /** Off only for a test without a sample: frames are then taken as they come, and motion stops nothing. */
    public boolean tracksMotion() {
        return values.tracksMotion;
    }

    /** No trial starts while the field is this far from where it began; if it stays there, the run stops. */
    public double motionLimitPixels() {
        return values.motionLimitPixels;
    }

    /** The run stops when no frame comes for this long, or when frames are handled this late. */
    public double frameTimeoutMillis() {
        return values.frameTimeoutMillis;
    }

    /**
     * The longest that a frame takes to reach the computer; frames this soon after a pulse count as lit. A run allows
     * more once the light's artefact shows that frames come later.
     */
    public double frameDelayMillis() {
        return values.frameDelayMillis;
    }

    /** The fewest new trials that start a refit. */
    public int refitTrials() {
        return values.refitTrials;
    }

    /** Collects the settings; each is described at the protocol's method of the same name. */
    public static final class Builder {
        private @Nullable DoseLimits limits;
        private double cellMilliwatts = Double.NaN;
        private double pulseMillis = 150;
        private int pulseCount = 1;
        private double pulseHertz = 20;
        private boolean triggered = false;
        private double triggerTimeoutSeconds = 60;
        private double trialMillis = 750;
        private double settleMillis = 15;
        private int trialCount = 1000;
        private double minutes = 0;
        private double targetError = 0;
        private String policy = "bayes";
        private int groupSize = 10;
        private double blankShare = 0.05;
        private boolean shams = false;
        private boolean pausesWithoutResponse = true;
        private double cellShare = 1;
        private double spacingPixels = 0;
        private int[] targetRois = {};
        private int[] senderRois = {};
        private int[] responderRois = {};
        private long seed = 1;
        private double baselineSeconds = 5;
        private boolean tracksMotion = true;
        private double motionLimitPixels = 10;
        private double frameTimeoutMillis = 1000;
        private double frameDelayMillis = 30;
        private int refitTrials = 10;

        private Builder() {}

        public Builder limits(DoseLimits value) {
            limits = value;
            return this;
        }

        public Builder cellMilliwatts(double value) {
            cellMilliwatts = value;
            return this;
        }

        public Builder pulseMillis(double value) {
            pulseMillis = value;
            return this;
        }

        public Builder pulseCount(int value) {
            pulseCount = value;
            return this;
        }

        public Builder pulseHertz(double value) {
            pulseHertz = value;
            return this;
        }

        public Builder triggered(boolean value) {
            triggered = value;
            return this;
        }

        public Builder triggerTimeoutSeconds(double value) {
            triggerTimeoutSeconds = value;
            return this;
        }

        public Builder trialMillis(double value) {
            trialMillis = value;
            return this;
        }

        public Builder settleMillis(double value) {
            settleMillis = value;
            return this;
        }

        public Builder trialCount(int value) {
            trialCount = value;
            return this;
        }

        public Builder minutes(double value) {
            minutes = value;
            return this;
        }

        public Builder targetError(double value) {
            targetError = value;
            return this;
        }

        public Builder policy(String value) {
            policy = value;
            return this;
        }

        public Builder groupSize(int value) {
            groupSize = value;
            return this;
        }

        public Builder blankShare(double value) {
            blankShare = value;
            return this;
        }

        public Builder shams(boolean value) {
            shams = value;
            return this;
        }

        public Builder pausesWithoutResponse(boolean value) {
            pausesWithoutResponse = value;
            return this;
        }

        public Builder cellShare(double value) {
            cellShare = value;
            return this;
        }

        public Builder spacingPixels(double value) {
            spacingPixels = value;
            return this;
        }

        public Builder targetRois(int... value) {
            targetRois = value.clone();
            return this;
        }

        public Builder senderRois(int... value) {
            senderRois = value.clone();
            return this;
        }

        public Builder responderRois(int... value) {
            responderRois = value.clone();
            return this;
        }

        public Builder seed(long value) {
            seed = value;
            return this;
        }

        public Builder baselineSeconds(double value) {
            baselineSeconds = value;
            return this;
        }

        public Builder tracksMotion(boolean value) {
            tracksMotion = value;
            return this;
        }

        public Builder motionLimitPixels(double value) {
            motionLimitPixels = value;
            return this;
        }

        public Builder frameTimeoutMillis(double value) {
            frameTimeoutMillis = value;
            return this;
        }

        public Builder frameDelayMillis(double value) {
            frameDelayMillis = value;
            return this;
        }

        public Builder refitTrials(int value) {
            refitTrials = value;
            return this;
        }

        /** Refuses settings that are out of range, or that could not run within the dose limits. */
        public Protocol build() {
            require(limits != null, "The dose limits have no default: state all five.");
            Protocol copy = new Protocol(new Protocol(this).toBuilder());
            ProtocolChecks.requireSound(copy);
            return copy;
        }

        private Train train() {
            return new Train(pulseCount, pulseMillis, 1000 / pulseHertz);
        }
    }
}
