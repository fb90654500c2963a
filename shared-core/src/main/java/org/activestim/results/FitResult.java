package org.activestim.results;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.activestim.estimate.Connectivity;
import org.activestim.estimate.bayes.ResponseModel;
import org.activestim.linalg.Vectors;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.RoiNumbers;
import org.activestim.recording.Rois;
import org.activestim.recording.Trials;
import org.activestim.recording.Verdict;
import org.activestim.response.Activity;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/** A connectivity with all that is known about it: just fitted, or reopened by {@link ResultFolder#open}. */
public final class FitResult {
    /** Among the {@link #settings}: the ROIs that the user left out. */
    @Internal
    public static final String OMITTED_ROIS = "omitrois";

    /** Among the {@link #settings}: the trials that the user left out. */
    @Internal
    public static final String OMITTED_TRIALS = "omittrials";

    /** Among the {@link #settings}: the keys that differed from their defaults, but for paths, as a macro gives them. */
    @Internal
    public static final String GIVEN_KEYS = "given";

    private static final double STRAY_LIGHT_MICRONS = 30;
    private static final double STRAY_LIGHT_CELL_DIAMETERS = 2.5;
    private static final double STRAY_LIGHT_PIXELS = 20;

    private final Connectivity connectivity;
    private final FieldOfView field;
    private final Connections connections;
    private final Map<String, String> settings;
    private final List<String> warnings;
    private final Lazy<Trials> trials;
    private final Lazy<Activity> activity;
    private final Lazy<ResponseModel> responseModel;
    private final @Nullable Verdict verdict;
    private final double @Nullable [] successRates;

    private FitResult(Builder builder) {
        connectivity = builder.connectivity;
        field = builder.field;
        double reach = builder.strayLightPixels >= 0 ? builder.strayLightPixels : usualStrayLightPixels();
        connections = Connections.find(connectivity, builder.falseDiscoveryRate, reach);
        verdict = builder.judge.apply(connections).orElse(null);
        successRates = builder.successRates;
        responseModel = new Lazy<>(builder.responseModel);
        settings = Collections.unmodifiableMap(new LinkedHashMap<>(builder.settings));
        warnings = Collections.unmodifiableList(new ArrayList<>(builder.warnings));
        trials = new Lazy<>(builder.trials);
        Supplier<Optional<Activity>> traces = builder.activity;
        String omitted = settings.getOrDefault(OMITTED_TRIALS, "");
        activity = new Lazy<>(() -> traces.get().map(all -> all.omitting(RoiNumbers.parse(OMITTED_TRIALS, omitted))));
    }

    public static Builder of(Connectivity connectivity) {
        return new Builder(connectivity);
    }

    public Connectivity connectivity() {
        return connectivity;
    }

    /** With their pixels, where the input had them. */
    public Rois rois() {
        return connectivity.rois();
    }

    public FieldOfView field() {
        return field;
    }

    public Connections connections() {
        return connections;
    }

    /** Whether the fit can be relied on. Results from before there were verdicts have none. */
    public Optional<Verdict> verdict() {
        return Optional.ofNullable(verdict);
    }

    @Internal
    public boolean isRejected() {
        return verdict != null && verdict.level() == Verdict.Level.REJECT;
    }

    /** Whether the number of its connections means anything. */
    @Internal
    public boolean hasUsableList() {
        return connectivity.uncertainty().isPresent() && !isRejected();
    }

    /** The whole model, or H u + offset where there is no more to it. */
    @Internal
    public ResponseModel responseModel() {
        return responseModel.get().orElseGet(() -> ResponseModel.linear(connectivity));
    }

    /** Each unit's chance of firing when aimed at, for a fit that was just made by the default estimator. */
    Optional<double[]> successRates() {
        return Optional.ofNullable(successRates);
    }

    /** Each key and the value that was used. */
    public Map<String, String> settings() {
        return settings;
    }

    public List<String> warnings() {
        return warnings;
    }

    /** From a folder, they are read at the first call. */
    public Optional<Trials> trials() {
        return trials.get();
    }

    /** The dF/F behind the trials, when the fit began from traces. From a folder, it is read at the first call. */
    public Optional<Activity> activity() {
        return activity.get();
    }

    /** A few cell bodies: in microns where the scale is known, or else judged by the size of the ROIs. */
    private double usualStrayLightPixels() {
        if (field.micronsPerPixel().isPresent()) {
            return STRAY_LIGHT_MICRONS / field.micronsPerPixel().getAsDouble();
        }
        double area = Vectors.median(Vectors.of(
                rois().layout().recordedCount(), cell -> rois().get(cell).pixelCount()));
        return area > 1 ? Math.rint(STRAY_LIGHT_CELL_DIAMETERS * 2 * Math.sqrt(area / Math.PI)) : STRAY_LIGHT_PIXELS;
    }

    /** Everything but the connectivity is optional. */
    public static final class Builder {
        private final Connectivity connectivity;
        private final Map<String, String> settings = new LinkedHashMap<>();
        private final List<String> warnings = new ArrayList<>();
        private FieldOfView field = FieldOfView.UNKNOWN;
        private double falseDiscoveryRate = Connections.USUAL_RATE;
        private double strayLightPixels = Double.NaN;
        private Supplier<Optional<Trials>> trials = Optional::empty;
        private Supplier<Optional<Activity>> activity = Optional::empty;

        private Supplier<Optional<ResponseModel>> responseModel = Optional::empty;
        private Function<Connections, Optional<Verdict>> judge = list -> Optional.empty();
        private double @Nullable [] successRates;

        private Builder(Connectivity connectivity) {
            this.connectivity = connectivity;
        }

        public Builder field(FieldOfView image) {
            field = image;
            return this;
        }

        public Builder falseDiscoveryRate(double rate) {
            falseDiscoveryRate = rate;
            return this;
        }

        /** The distance below which a pair is flagged; NaN leaves it to the scale of the image. */
        public Builder strayLightPixels(double distance) {
            strayLightPixels = distance;
            return this;
        }

        public Builder settings(Map<String, String> keysAndValues) {
            settings.putAll(keysAndValues);
            return this;
        }

        public Builder warnings(List<String> plainWords) {
            warnings.addAll(plainWords);
            return this;
        }

        public Builder trials(Trials fitted) {
            return trialsFrom(() -> Optional.of(fitted));
        }

        /** Of the same cells and trials as {@link #trials}. */
        public Builder activity(Activity measured) {
            return activityFrom(() -> Optional.of(measured));
        }

        /** The verdict depends on the list, which is made last. */
        @Internal
        public Builder verdict(Function<Connections, Optional<Verdict>> ofList) {
            judge = ofList;
            return this;
        }

        @Internal
        public Builder wholeModel(ResponseModel model, double[] successRateOfEachUnit) {
            successRates = successRateOfEachUnit.clone();
            return responseModelFrom(() -> Optional.of(model));
        }

        Builder responseModelFrom(Supplier<Optional<ResponseModel>> source) {
            responseModel = source;
            return this;
        }

        Builder trialsFrom(Supplier<Optional<Trials>> source) {
            trials = source;
            return this;
        }

        Builder activityFrom(Supplier<Optional<Activity>> source) {
            activity = source;
            return this;
        }

        public FitResult build() {
            return new FitResult(this);
        }
    }

    private static final class Lazy<T> {
        private final Supplier<Optional<T>> source;
        private @Nullable T value;

        Lazy(Supplier<Optional<T>> source) {
            this.source = source;
        }

        synchronized Optional<T> get() {
            if (value == null) {
                value = source.get().orElse(null);
            }
            return Optional.ofNullable(value);
        }
    }
}
