package org.activestim.recording;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;

/** What is known of each trial besides its group: when it happened, in which block, and the user's covariates. */
public final class TrialContext {
    private final double[] times;
    private final boolean inSeconds;
    private final int[] blocks;
    private final List<String> covariateNames;
    private final Matrix covariates;
    private final Matrix origins;

    private TrialContext(
            double[] times, boolean inSeconds, int[] blocks, List<String> names, Matrix covariates, Matrix origins) {
        if (blocks.length != times.length
                || covariates.rows() != times.length
                || origins.rows() != times.length
                || covariates.columns() != names.size()) {
            throw new IllegalArgumentException("Each trial needs one time, one block and one of each covariate");
        }
        this.times = times;
        this.inSeconds = inSeconds;
        this.blocks = blocks;
        covariateNames = Collections.unmodifiableList(new ArrayList<>(names));
        this.covariates = covariates.freeze();
        this.origins = origins.freeze();
    }

    /** One block of evenly spaced trials in the order given, with no covariates. */
    public static TrialContext inOrder(int count) {
        return new TrialContext(
                Vectors.of(count, trial -> trial),
                false,
                new int[count],
                Collections.emptyList(),
                new Matrix(count, 0),
                new Matrix(count, 0));
    }

    /** Each block may have a clock of its own. */
    public TrialContext withSeconds(double[] seconds) {
        if (!Arrays.stream(seconds).allMatch(Double::isFinite)) {
            throw new IllegalArgumentException("Every trial needs a finite time");
        }
        return new TrialContext(seconds.clone(), true, blocks, covariateNames, covariates, origins);
    }

    /** Any labels: trials with the same one share a baseline. */
    public TrialContext withBlocks(int[] labels) {
        return new TrialContext(times, inSeconds, labels.clone(), covariateNames, covariates, origins);
    }

    /** Freezes {@code values}: trials x names, NaN where unknown. */
    public TrialContext withCovariates(List<String> names, Matrix values) {
        return new TrialContext(times, inSeconds, blocks, names, values, origins);
    }

    public int count() {
        return times.length;
    }

    /** Whether {@link #time} is in seconds. Otherwise it counts trials. */
    public boolean hasSeconds() {
        return inSeconds;
    }

    /** Comparable only within a block. A selection of trials keeps the times that they had. */
    public double time(int trial) {
        return times[trial];
    }

    public int block(int trial) {
        return blocks[trial];
    }

    public List<String> covariateNames() {
        return covariateNames;
    }

    /** Trials x covariates, NaN where unknown. */
    public Matrix covariates() {
        return covariates;
    }

    /** For each trial, its onset frame and then fingerprints of its recording, by which it is known again; or NaN. */
    @Internal
    public Matrix origins() {
        return origins;
    }

    @Internal
    public TrialContext withOrigins(Matrix known) {
        return new TrialContext(times, inSeconds, blocks, covariateNames, covariates, known);
    }

    TrialContext select(int[] trials) {
        return new TrialContext(
                Vectors.of(trials.length, at -> times[trials[at]]),
                inSeconds,
                Arrays.stream(trials).map(trial -> blocks[trial]).toArray(),
                covariateNames,
                covariates.selectRows(trials),
                origins.selectRows(trials));
    }

    /** Trials that only have an order go on counting in the same block; those with a clock begin new blocks. */
    TrialContext followedBy(TrialContext later) {
        return joined(later, inSeconds || later.inSeconds);
    }

    /** The later trials begin new blocks, as those of another recording do. */
    @Internal
    public TrialContext followedByNewBlocks(TrialContext later) {
        return joined(later, true);
    }

    private TrialContext joined(TrialContext later, boolean newBlocks) {
        if (count() == 0 || later.count() == 0) {
            return count() == 0 ? later : this;
        }
        int total = count() + later.count();
        boolean seconds = inSeconds && later.inSeconds;
        int[] before = ranks(blocks);
        int[] after = ranks(later.blocks);
        int blockShift = Arrays.stream(before).max().orElse(0) + (newBlocks ? 1 : 0);
        int[] labels =
                Indices.of(total, trial -> trial < count() ? before[trial] : after[trial - count()] + blockShift);
        List<String> names = new ArrayList<>(covariateNames);
        later.covariateNames.stream().filter(name -> !names.contains(name)).forEachOrdered(names::add);
        return new TrialContext(
                Vectors.of(
                        total,
                        trial -> !seconds ? trial : trial < count() ? times[trial] : later.times[trial - count()]),
                seconds,
                labels,
                names,
                Matrix.of(
                        total,
                        names.size(),
                        (trial, column) -> trial < count()
                                ? covariate(trial, names.get(column))
                                : later.covariate(trial - count(), names.get(column))),
                Matrix.of(
                        total,
                        Math.max(origins.columns(), later.origins.columns()),
                        (trial, column) ->
                                trial < count() ? origin(trial, column) : later.origin(trial - count(), column)));
    }

    /** Labels may be any numbers, such as dates, so they are counted from 0 before they are shifted. */
    private static int[] ranks(int[] labels) {
        int[] distinct = Arrays.stream(labels).distinct().sorted().toArray();
        return Arrays.stream(labels)
                .map(label -> Arrays.binarySearch(distinct, label))
                .toArray();
    }

    private double origin(int trial, int column) {
        return column < origins.columns() ? origins.get(trial, column) : Double.NaN;
    }

    private double covariate(int trial, String name) {
        int column = covariateNames.indexOf(name);
        return column < 0 ? Double.NaN : covariates.get(trial, column);
    }
}
