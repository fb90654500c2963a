package org.activestim.formats.stimlog;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import org.activestim.formats.Limits;
import org.activestim.formats.SharedPaths;
import org.activestim.task.BadInputException;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/** How to read a stimulation log. None of this is ever guessed. */
public final class LogOptions {
    public static final LogOptions DEFAULTS = builder().build();

    /** Where the log's clock starts again from zero, in a recording that was joined from several. */
    public enum Restart {
        NONE,
        FILES,
        FOLDERS
    }

    private final Builder values;

    private LogOptions(Builder builder) {
        values = builder.copy();
    }

    public static Builder builder() {
        return new Builder();
    }

    public Builder toBuilder() {
        return values.copy();
    }

    /** The number that the log gives to the first frame: 0 or 1. */
    public int firstFrame() {
        return values.firstFrame;
    }

    /** The number that the log gives to Suite2p's ROI 0: 0 or 1, less the ROIs that were put first since. */
    public int firstRoi() {
        return values.firstRoi;
    }

    /** Added to every onset. */
    public int shiftFrames() {
        return values.shiftFrames;
    }

    /** Each group was really given this many trials later than the log says. */
    public int shiftTrials() {
        return values.shiftTrials;
    }

    public boolean swapXy() {
        return values.swapXy;
    }

    /** Whether the log's numbers count only the cells, as rows of F do once those with iscell 0 are dropped. */
    public boolean cellsOnly() {
        return values.cellsOnly;
    }

    boolean pointsAtOnce() {
        return values.pointsAtOnce;
    }

    /** For a PrairieView series that does not say so, once the light's artefact has shown that an SLM lit its groups. */
    @Internal
    public LogOptions withPointsAtOnce() {
        Builder changed = toBuilder();
        changed.pointsAtOnce = true;
        return changed.build();
    }

    /** Every cell this close to a target counts as stimulated. Without it, only the nearest cell does. */
    public OptionalDouble matchRadiusPixels() {
        return present(values.matchRadiusPixels);
    }

    public Restart restart() {
        return values.restart;
    }

    /** Frames a second for each plane; it takes the place of the recording's. */
    public OptionalDouble frameRateHertz() {
        return present(values.frameRateHertz);
    }

    /** Frames with the light on, in place of what the log says. */
    public OptionalInt durationFrames() {
        return values.durationFrames < 0 ? OptionalInt.empty() : OptionalInt.of(values.durationFrames);
    }

    /** A list of onsets, for a log that has none of its own. */
    public Optional<Path> onsets() {
        return Optional.ofNullable(values.onsets);
    }

    /** The PrairieView point list (.gpl) that a saved series refers to. */
    public Optional<Path> points() {
        return Optional.ofNullable(values.points);
    }

    /** A PrairieView file that gives the galvo voltages at the edges of the image. */
    public Optional<Path> environment() {
        return Optional.ofNullable(values.environment);
    }

    /** The channel of a recorded signal that marks the light, in place of the one that would be found. */
    public Optional<String> triggerChannel() {
        return Optional.ofNullable(values.triggerChannel);
    }

    /** The same for the frame clock; "none" counts time from the start of the signal instead. */
    public Optional<String> frameClockChannel() {
        return Optional.ofNullable(values.frameClockChannel);
    }

    /** The columns of a table that hold covariates, such as running speed. */
    public List<String> covariates() {
        return values.covariates;
    }

    /** The keys that are not at their defaults, with their values, for a report. */
    public Map<String, String> describe() {
        Map<String, String> keys = values.asKeys();
        keys.entrySet().removeAll(builder().asKeys().entrySet());
        return keys;
    }

    private static OptionalDouble present(double value) {
        return Double.isNaN(value) ? OptionalDouble.empty() : OptionalDouble.of(value);
    }

    /** Each method is documented at the getter of the same name. */
    public static final class Builder {
        private int firstFrame;
        private int firstRoi;
        private int shiftFrames;
        private int shiftTrials;
        private boolean swapXy;
        private boolean cellsOnly;
        private boolean pointsAtOnce;
        private double matchRadiusPixels = Double.NaN;
        private Restart restart = Restart.NONE;
        private double frameRateHertz = Double.NaN;
        private int durationFrames = -1;
        private @Nullable Path onsets;
        private @Nullable Path points;
        private @Nullable Path environment;
        private @Nullable String triggerChannel;
        private @Nullable String frameClockChannel;
        private List<String> covariates = Collections.emptyList();

        private Builder() {}

        public Builder firstFrame(int number) {
            require(number == 0 || number == 1, "firstframe must be 0 or 1.");
            firstFrame = number;
            return this;
        }

        public Builder firstRoi(int number) {
            require(
                    number <= 1 && number > -Limits.ROIS.most(),
                    "firstroi must be 0 or 1, or minus the number of ROIs that were drawn in since.");
            firstRoi = number;
            return this;
        }

        public Builder shiftFrames(int frames) {
            shiftFrames = frames;
            return this;
        }

        public Builder shiftTrials(int trials) {
            shiftTrials = trials;
            return this;
        }

        public Builder cellsOnly(boolean only) {
            cellsOnly = only;
            return this;
        }

        public Builder swapXy(boolean swap) {
            swapXy = swap;
            return this;
        }

        public Builder matchRadiusPixels(double radius) {
            require(radius > 0 && Double.isFinite(radius), "matchradius must be more than 0 pixels.");
            matchRadiusPixels = radius;
            return this;
        }

        public Builder restart(Restart where) {
            restart = where;
            return this;
        }

        public Builder frameRateHertz(double rate) {
            require(rate > 0 && Double.isFinite(rate), "framerate must be more than 0 frames a second.");
            frameRateHertz = rate;
            return this;
        }

        public Builder durationFrames(int frames) {
            require(frames >= 0, "duration must be 0 frames or more.");
            durationFrames = frames;
            return this;
        }

        public Builder onsets(@Nullable Path file) {
            onsets = file;
            return this;
        }

        public Builder points(@Nullable Path file) {
            points = file;
            return this;
        }

        public Builder environment(@Nullable Path file) {
            environment = file;
            return this;
        }

        public Builder triggerChannel(@Nullable String name) {
            triggerChannel = name == null || name.trim().isEmpty() ? null : name;
            return this;
        }

        public Builder frameClockChannel(@Nullable String name) {
            frameClockChannel = name == null || name.trim().isEmpty() ? null : name;
            return this;
        }

        public Builder covariates(List<String> columns) {
            covariates =
                    Collections.unmodifiableList(columns.stream().distinct().collect(Collectors.toList()));
            return this;
        }

        public LogOptions build() {
            return new LogOptions(this);
        }

        private Builder copy() {
            Builder copy = new Builder()
                    .firstFrame(firstFrame)
                    .firstRoi(firstRoi)
                    .shiftFrames(shiftFrames)
                    .shiftTrials(shiftTrials)
                    .swapXy(swapXy)
                    .cellsOnly(cellsOnly)
                    .restart(restart)
                    .onsets(onsets)
                    .points(points)
                    .covariates(covariates)
                    .triggerChannel(triggerChannel)
                    .frameClockChannel(frameClockChannel)
                    .environment(environment);
            copy.matchRadiusPixels = matchRadiusPixels;
            copy.frameRateHertz = frameRateHertz;
            copy.durationFrames = durationFrames;
            copy.pointsAtOnce = pointsAtOnce;
            return copy;
        }

        private Map<String, String> asKeys() {
            Map<String, String> keys = new LinkedHashMap<>();
            keys.put("firstframe", String.valueOf(firstFrame));
            keys.put("firstroi", String.valueOf(firstRoi));
            keys.put("shiftframes", String.valueOf(shiftFrames));
            keys.put("shifttrials", String.valueOf(shiftTrials));
            keys.put("cellsonly", String.valueOf(cellsOnly));
            keys.put("swapxy", String.valueOf(swapXy));
            keys.put("matchradius", String.valueOf(matchRadiusPixels));
            keys.put("restart", restart.name().toLowerCase(Locale.ROOT));
            keys.put("framerate", String.valueOf(frameRateHertz));
            keys.put("duration", String.valueOf(durationFrames));
            keys.put("onsets", settingOf(onsets));
            keys.put("points", settingOf(points));
            keys.put("environment", settingOf(environment));
            keys.put("trigger", String.valueOf(triggerChannel));
            keys.put("frameclock", String.valueOf(frameClockChannel));
            keys.put("covariates", String.join(", ", covariates));
            return keys;
        }

        private static void require(boolean condition, String message) {
            if (!condition) {
                throw new BadInputException(message);
            }
        }

        /** A word such as artefact is no file, and stays as it is. */
        private static String settingOf(@Nullable Path file) {
            return file != null && Files.exists(file)
                    ? SharedPaths.setting(Collections.singletonList(file))
                    : String.valueOf(file);
        }
    }
}
