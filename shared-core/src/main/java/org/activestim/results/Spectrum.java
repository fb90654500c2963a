package org.activestim.results;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.activestim.linalg.Krylov;
import org.activestim.linalg.LinearMap;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.SinglePrecision;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Trials;
import org.activestim.results.checks.UntargetedResponses;

/**
 * The largest singular values of the stimulus-triggered average, and of the same after the groups are shuffled among
 * the trials. No model is fitted, so a low rank here is the data's own; direct responses are left out.
 *
 * <p>The average is Z' U diag(U' U)^(-1/2), for standardised responses Z and drives U. It takes O(cells^2 x modes).
 */
public final class Spectrum {
    private static final int MODES = 30;
    private static final int KRYLOV_DEPTH = 5;
    /** The control's largest value varies by a few percent between shuffles. */
    private static final double MARGIN = 1.1;

    private final double[] measured;
    private final double[] shuffled;

    private Spectrum(double[] measured, double[] shuffled) {
        this.measured = measured;
        this.shuffled = shuffled;
    }

    public static Spectrum of(Trials trials, long seed) {
        UntargetedResponses usual = new UntargetedResponses(trials);
        List<Stimulus> groups = new ArrayList<>(trials.stimuli());
        groups.removeIf(Stimulus::isBlank);
        Random random = new Random(seed);
        Collections.shuffle(groups, random);
        int cells = trials.cellCount();
        double[][] sums = new double[cells][cells];
        double[][] controlSums = new double[cells][cells];
        double[] exposures = new double[cells];
        for (int trial = 0, lit = 0; trial < trials.count(); trial++) {
            Stimulus stimulus = trials.stimuli().get(trial);
            if (!stimulus.isBlank()) {
                double[] response = trials.responses().row(trial);
                usual.standardise(response, stimulus);
                Arrays.setAll(response, cell -> Double.isNaN(response[cell]) ? 0 : response[cell]);
                add(sums, stimulus, response);
                add(controlSums, groups.get(lit++), response);
                for (int target = 0; target < stimulus.size(); target++) {
                    exposures[stimulus.cell(target)] += stimulus.drive(target) * stimulus.drive(target);
                }
            }
        }
        Matrix start = Matrix.of(cells, Math.min(MODES, cells), (cell, mode) -> random.nextDouble() - 0.5);
        return new Spectrum(singularValues(sums, exposures, start), singularValues(controlSums, exposures, start));
    }

    /** Largest first, scaled so that a pair without coupling has an entry of about 1. */
    public double[] measured() {
        return measured.clone();
    }

    /** As many as {@link #measured}. */
    public double[] shuffled() {
        return Arrays.copyOf(shuffled, measured.length);
    }

    /** How many values stand clear above the control's largest: a lower bound on the number of real patterns. */
    public int patternsAboveChance() {
        double chance = shuffled.length == 0 ? 0 : MARGIN * shuffled[0];
        return (int) Arrays.stream(measured).filter(value -> value > chance).count();
    }

    private static void add(double[][] sums, Stimulus stimulus, double[] response) {
        for (int target = 0; target < stimulus.size(); target++) {
            Vectors.addScaled(sums[stimulus.cell(target)], stimulus.drive(target), response);
        }
    }

    private static double[] singularValues(double[][] sums, double[] exposures, Matrix start) {
        Matrix average = new Matrix(sums.length, sums.length);
        for (int stimulated = 0; stimulated < sums.length; stimulated++) {
            average.setRow(stimulated, sums[stimulated]);
            average.set(stimulated, stimulated, 0);
        }
        average.scaleRows(Vectors.of(sums.length, cell -> exposures[cell] > 0 ? 1 / Math.sqrt(exposures[cell]) : 0));
        LinearMap held = SinglePrecision.hold(average);
        double[] squares = Krylov.largest(block -> held.transposeTimes(held.times(block)), start, KRYLOV_DEPTH)
                .values();
        return Vectors.of(squares.length, mode -> Math.sqrt(Math.max(0, squares[mode])));
    }
}
