package org.activestim.recording;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/** What every estimator reads: for each trial, the stimulus u and the response z = H u + offset + noise. */
public final class Trials {
    private final Rois rois;
    private final List<Stimulus> stimuli;
    private final Matrix responses;
    private final TrialContext context;
    private final TrialUnits units;
    private final @Nullable Verdict verdict;
    private final @Nullable Verdict fitVerdict;

    /** Freezes {@code responses}: trials x cells, NaN where missing. */
    public Trials(Rois rois, List<Stimulus> stimuli, Matrix responses) {
        this(rois, stimuli, responses, TrialContext.inOrder(stimuli.size()), TrialUnits.UNKNOWN, null, null);
    }

    private Trials(
            Rois rois,
            List<Stimulus> stimuli,
            Matrix responses,
            TrialContext context,
            TrialUnits units,
            @Nullable Verdict verdict,
            @Nullable Verdict fitVerdict) {
        if (context.count() != stimuli.size()) {
            throw new IllegalArgumentException("The context needs one entry for each stimulus");
        }
        if (responses.rows() != stimuli.size() || responses.columns() != rois.size()) {
            throw new IllegalArgumentException("Responses need one row for each stimulus and one column for each cell");
        }
        for (Stimulus stimulus : stimuli) {
            if (!stimulus.isBlank() && (stimulus.cell(0) < 0 || stimulus.cell(stimulus.size() - 1) >= rois.size())) {
                throw new IllegalArgumentException("A stimulus targets a cell that is not listed: " + stimulus);
            }
        }
        this.rois = rois;
        this.stimuli = Collections.unmodifiableList(new ArrayList<>(stimuli));
        this.responses = responses.freeze();
        this.context = context;
        this.units = units;
        this.verdict = verdict;
        this.fitVerdict = fitVerdict;
    }

    /** The state before the first trial. */
    public static Trials none(Rois rois) {
        return new Trials(rois, Collections.emptyList(), new Matrix(0, rois.size()));
    }

    public Rois rois() {
        return rois;
    }

    public int count() {
        return stimuli.size();
    }

    /** The recorded cells and any extra units: see {@link Rois#layout}. */
    public int cellCount() {
        return rois.size();
    }

    public List<Stimulus> stimuli() {
        return stimuli;
    }

    /** Trials x cells, NaN where missing. */
    public Matrix responses() {
        return responses;
    }

    /** Each trial's time, block and covariates. */
    public TrialContext context() {
        return context;
    }

    public Trials withContext(TrialContext known) {
        return new Trials(rois, stimuli, responses, known, units, verdict, fitVerdict);
    }

    @Internal
    public TrialUnits units() {
        return units;
    }

    @Internal
    public Trials withUnits(TrialUnits known) {
        return new Trials(rois, stimuli, responses, context, known, verdict, fitVerdict);
    }

    /** With other groups in place of these, one for each trial. */
    @Internal
    public Trials withStimuli(List<Stimulus> groups) {
        return new Trials(rois, groups, responses, context, units, verdict, fitVerdict);
    }

    /** With other responses in place of these, which it freezes. */
    @Internal
    public Trials withResponses(Matrix others) {
        return new Trials(rois, stimuli, others, context, units, verdict, null);
    }

    /** What the input says of these trials, such as whether their log fits their recording. No refit changes it. */
    public Optional<Verdict> verdict() {
        return Optional.ofNullable(verdict);
    }

    public Trials withVerdict(Verdict ofInput) {
        return new Trials(rois, stimuli, responses, context, units, ofInput, fitVerdict);
    }

    /** The verdict of the fit that saved exactly these trials. Selecting or joining trials drops it. */
    public Optional<Verdict> fitVerdict() {
        return Optional.ofNullable(fitVerdict);
    }

    /** Null removes it. */
    public Trials withFitVerdict(@Nullable Verdict ofFit) {
        return new Trials(rois, stimuli, responses, context, units, verdict, ofFit);
    }

    /** The same trials, with more known about the same recorded cells, such as their positions. */
    public Trials withCells(Rois recorded) {
        if (!Arrays.equals(recorded.recorded().numbers(), rois.recorded().numbers())) {
            throw new IllegalArgumentException("The cells must keep their ROI numbers");
        }
        return new Trials(recorded.withTargetsOf(rois), stimuli, responses, context, units, verdict, fitVerdict);
    }

    /** The given recorded cells, which must ascend. Where targets are the cells, light on the others is dropped. */
    public Trials selectCells(int[] cells) {
        MatrixLayout before = rois.layout();
        if (cells.length == before.recordedCount()) {
            return this;
        }
        Rois kept = rois.select(cells).withTargetsOf(rois);
        List<Stimulus> groups = stimuli.stream()
                .map(group -> kept.layout()
                        .stimulus(
                                before.isSquare()
                                        ? Vectors.of(cells.length, cell -> group.driveOf(cells[cell]))
                                        : before.drives(group)))
                .collect(Collectors.toList());
        return new Trials(
                kept,
                groups,
                kept.layout().paddedResponses(responses.selectColumns(cells)),
                context,
                units,
                verdict,
                null);
    }

    /** For each trial, the number of its distinct stimulus, counted from 0 in order of first use. */
    public int[] groupLabels() {
        Map<Stimulus, Integer> labels = new HashMap<>();
        int[] result = new int[count()];
        for (int trial = 0; trial < result.length; trial++) {
            labels.putIfAbsent(stimuli.get(trial), labels.size());
            result[trial] = labels.getOrDefault(stimuli.get(trial), 0);
        }
        return result;
    }

    public Trials select(int[] trials) {
        return new Trials(
                rois,
                Arrays.stream(trials).mapToObj(stimuli::get).collect(Collectors.toList()),
                responses.selectRows(trials),
                context.select(trials),
                units,
                verdict,
                null);
    }

    /** These trials, then later ones of the same cells and targets, under the worse of their verdicts. */
    public Trials followedBy(Trials later) {
        if (!Arrays.equals(rois.numbers(), later.rois.numbers())
                || !Arrays.equals(
                        rois.layout().targetRois(), later.rois.layout().targetRois())) {
            throw new IllegalArgumentException("Only trials of the same cells can be joined");
        }
        List<Stimulus> all = new ArrayList<>(stimuli);
        all.addAll(later.stimuli);
        Matrix joined = new Matrix(all.size(), cellCount());
        for (int trial = 0; trial < all.size(); trial++) {
            joined.setRow(trial, trial < count() ? responses.row(trial) : later.responses.row(trial - count()));
        }
        Verdict worse =
                verdict == null ? later.verdict : later.verdict == null ? verdict : verdict.orWorse(later.verdict);
        return new Trials(rois, all, joined, context.followedBy(later.context), units, worse, null);
    }
}
