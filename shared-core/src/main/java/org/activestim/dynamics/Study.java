package org.activestim.dynamics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.dynamics.frames.RollOutWindow;
import org.activestim.dynamics.frames.TrainingFrames;
import org.activestim.dynamics.gru.Gru;
import org.activestim.dynamics.regression.LaggedMoments;
import org.activestim.linalg.Indices;
import org.activestim.recording.Stimulus;
import org.activestim.task.BadInputException;
import org.activestim.task.Heap;
import org.activestim.task.Progress;

/** One autoregression fitted to a recording and, when frames are held out, scored beside other ranks and the GRU. */
public final class Study {
    private static final double CLEARLY_LESS = 0.998;

    private final Traces traces;
    private final ModelSettings settings;
    private final HoldoutSplit split;
    private final TrainingFrames training;
    private final List<RollOutWindow> windows;
    private final Excerpt excerpt;
    private final SortedMap<Integer, Double> rankErrors;
    private final double shrinkage;
    private final ArModel model;
    private final TestedModel chosen;
    private final List<TestedModel> compared = new ArrayList<>();

    private Study(Traces traces, ModelSettings settings, Progress progress) {
        this.traces = traces;
        this.settings = settings;
        Random random = new Random(settings.seed());
        split = HoldoutSplit.of(traces, settings.order(), settings.holdout(), random);
        training = split.training();
        requireStimuliInSight(training);
        windows = split.windows.isEmpty() ? sampleWindows(traces) : split.windows;
        excerpt = new Excerpt(traces, windows);
        RankChoice choice = settings.isFullRank() || settings.rank().isPresent()
                ? null
                : RankChoice.of(split, traces.cellCount(), settings, random, progress);
        rankErrors = choice == null ? new TreeMap<>() : choice.errors;
        shrinkage = choice == null ? settings.shrinkage().orElse(0) : choice.shrinkage;
        OptionalInt rank = choice == null ? settings.rank() : OptionalInt.of(choice.rank);
        ArFitter fitter = new ArFitter(training, settings.ridge(), progress);
        model = rank.isPresent() ? fitter.lowRank(rank.getAsInt(), shrinkage, progress) : fitter.fullRank(progress);
        chosen = new TestedModel(new ArForecaster(model), model, training, windows, excerpt, progress);
        if (!split.windows.isEmpty()) {
            compare(fitter, progress);
        }
    }

    /** Warns through {@code progress} when the model is unstable, or has too little to go on. */
    public static Study run(Traces traces, ModelSettings settings, Progress progress) {
        int cells = traces.cellCount();
        if (traces.onsets().length == 0) {
            throw new BadInputException(
                    "No cell is stimulated in any frame, so there is no response to model. Check the"
                            + " stimulation log, or the array \"stimuli\".");
        }
        if (settings.rank().orElse(0) > cells) {
            throw new BadInputException("rank is " + settings.rank().orElse(0) + ", but there are only " + cells
                    + " cells. Give a lower rank, or full.");
        }
        Heap.require(
                "Fitting dynamics of order " + settings.order() + " to " + cells + " cells", bytes(traces, settings));
        Study study = new Study(traces, settings, progress);
        study.warn(progress);
        return study;
    }

    public Traces traces() {
        return traces;
    }

    public ModelSettings settings() {
        return settings;
    }

    /** The model asked for. It has not seen the held-out frames. */
    public ArModel model() {
        return model;
    }

    /** The model, with the noise of single trials about it. */
    public SavedModel toSave(OptionalDouble frameRateHertz, Progress progress) {
        double[] noise = TrialNoise.of(model, training, progress);
        return new SavedModel(model, Arrays.stream(noise).allMatch(Double::isFinite) ? noise : null, frameRateHertz);
    }

    /** The results of {@link #model()}. When nothing is held out, they come from a few windows that it was fitted to. */
    public TestedModel chosen() {
        return chosen;
    }

    /** Every model scored on the held-out windows: ranks in ascending order, full rank, then the GRU. */
    public List<TestedModel> compared() {
        return Collections.unmodifiableList(compared);
    }

    /** The cross-validated error at each rank tried; empty when the rank was given. */
    public SortedMap<Integer, Double> rankErrors() {
        return Collections.unmodifiableSortedMap(rankErrors);
    }

    /** Of every low-rank model here, as given or cross-validated. */
    public double shrinkage() {
        return shrinkage;
    }

    public Excerpt excerpt() {
        return excerpt;
    }

    /** The frames whose activity the fit was asked to predict. */
    public int fittedFrames() {
        return training.targets.length;
    }

    public int heldOutFrames() {
        return Indices.count(traces.frameCount(), frame -> !split.isUsable(frame));
    }

    public int heldOutGroups() {
        return split.heldOutGroups;
    }

    public int heldOutWindows() {
        return split.windows.size();
    }

    private void compare(ArFitter fitter, Progress progress) {
        compared.add(chosen);
        int[] ranks = Arrays.stream(settings.comparedRanks())
                .filter(rank ->
                        rank < traces.cellCount() && rank != model.rank().orElse(-1))
                .distinct()
                .toArray();
        for (int rank : ranks) {
            compared.add(test(fitter.lowRank(rank, shrinkage, progress), progress));
        }
        if (model.rank().isPresent()) {
            try {
                compared.add(test(fitter.fullRank(progress), progress));
            } catch (BadInputException singular) {
                progress.warn("The full-rank model is left out of the comparison. " + singular.getMessage());
            }
        }
        compared.sort(Comparator.comparingInt(tested -> tested.rank().orElse(Integer.MAX_VALUE)));
        if (settings.gruUnits() > 0) {
            Gru gru = Gru.train(
                    training,
                    split::isUsable,
                    settings.gruUnits(),
                    settings.gruSteps(),
                    new Random(settings.seed()),
                    progress);
            compared.add(new TestedModel(gru, null, training, windows, excerpt, progress));
        }
    }

    private TestedModel test(ArModel other, Progress progress) {
        return new TestedModel(new ArForecaster(other), other, training, windows, excerpt, progress);
    }

    private void warn(Progress progress) {
        int cells = traces.cellCount();
        if (!model.isStable(progress)) {
            progress.warn(String.format(
                    Locale.ROOT,
                    "The fitted model is unstable: left alone, its activity grows by %.2g%% every frame, so long"
                            + " predictions cannot be trusted. Drift in the traces or too little data can cause this."
                            + " Try a lower rank or order, or a larger ridge.",
                    100 * (model.growthPerFrame(progress) - 1)));
        }
        List<Integer> fitted =
                Arrays.stream(traces.onsets()).filter(split::isUsable).boxed().collect(Collectors.toList());
        long groups = fitted.stream().map(traces::group).distinct().count();
        long stimulated = fitted.stream()
                .map(traces::stimulus)
                .flatMapToInt(Stimulus::cells)
                .distinct()
                .count();
        if (groups < stimulated) {
            progress.warn(
                    "The fit saw " + groups + " distinct groups, which fix only " + groups + " of the " + stimulated
                            + " directions of the stimulated cells' effects. Effects of cells that were lit together are hard"
                            + " to tell apart.");
        }
        if (stimulated < cells) {
            progress.warn(
                    (cells - stimulated) + " of the " + cells + " cells were never stimulated in the fitted frames."
                            + " Their effects on others are unknown, and are given as zero.");
        }
        if (!compared.isEmpty() && !(chosen.score().varianceExplained() > 0)) {
            progress.warn(
                    "The model predicts the held-out frames no better than each cell's mean does. Do not rely on it.");
        } else if (compared.stream()
                .anyMatch(other -> other.rank().orElse(-1) == 0
                        && other.score().meanSquaredError()
                                < CLEARLY_LESS * chosen.score().meanSquaredError())) {
            progress.warn(
                    "A model without any coupling predicts the held-out frames better, so this model's coupling is largely noise."
                            + (rankErrors.isEmpty()
                                    ? " Set rank to auto, which also removes weak modes."
                                    : " More trials are needed."));
        }
    }

    private static void requireStimuliInSight(TrainingFrames training) {
        if (!training.seesStimuli()) {
            Pulse pulse = Pulse.usualIn(training.traces);
            int needed = pulse.hiddenFrames() + 2 - pulse.litFrames();
            throw new BadInputException("No fitted frame comes within " + training.order + " frames of a stimulus, so"
                    + " the model cannot learn what stimulation does. "
                    + (needed > training.order
                            ? "The frames after the light are missing: set order to " + needed + " or more."
                            : "Check the stimulation log, or set holdout to none."));
        }
    }

    private static List<RollOutWindow> sampleWindows(Traces traces) {
        int frames = Math.min(RollOutWindow.FRAMES, traces.frameCount());
        int count = Math.min(Excerpt.WINDOWS, traces.frameCount() / frames);
        return IntStream.range(0, count)
                .mapToObj(index -> new RollOutWindow(index * (traces.frameCount() / count), frames))
                .collect(Collectors.toList());
    }

    /** The moments and their factor or workspace, three models, filled frames, and buffers for chunks of frames. */
    private static double bytes(Traces traces, ModelSettings settings) {
        int cells = traces.cellCount();
        long gappy = Indices.count(traces.frameCount(), frame -> !traces.isComplete(frame));
        boolean comparing = settings.holdout() != Holdout.NONE;
        return (settings.isFullRank() || comparing ? 1.8 : 1) * LaggedMoments.bytes(cells, settings.order())
                + 8.0 * cells * cells * (6 * settings.order() + 8)
                + 4.0
                        * cells
                        * gappy
                        * (settings.isFullRank() || settings.rank().isPresent() ? 1 : 2)
                + 8.0 * cells * 1300 * (settings.order() + 4)
                + (comparing ? Gru.bytes(cells, settings.gruUnits()) : 0);
    }
}
