package org.activestim.holography;

import java.util.Objects;
import java.util.Random;
import java.util.function.Supplier;
import org.activestim.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * One search for the spots' weights, from one set of starting phases. The weights are balanced on a sample of the
 * panel. A pass over the whole panel then measures what the sample gets wrong, and they are balanced again allowing for
 * that, so that two whole passes usually do.
 *
 * <p>This is weighted Gerchberg-Saxton (Di Leonardo, Ianni and Ruocco, 2007).
 * With D_m(x) the tilt and defocus of spot m, the mask is the argument of
 * sum_m w_m exp(i (D_m(x) + theta_m)), and spot m gets V_m = mean_x exp(i (mask(x) - D_m(x))). Each pass raises w_m
 * where |V_m| falls short of its share, and costs spots x pixels.
 */
final class WeightedGerchbergSaxton {
    private static final int SAMPLE_SIDE = 128;
    private static final int SPOTS_PER_SAMPLE_SIDE = 40;
    private static final int MAX_FREE_PASSES = 12;
    private static final double SETTLED_RADIANS = 0.04;
    private static final int MAX_SAMPLE_PASSES = 25;
    private static final int MAX_CORRECTIONS = 5;
    private static final int MAX_WHOLE_PASSES = 25;

    /** Excitation goes as amplitude^4, so a range r of log amplitudes is a uniformity of 1 - 2r. */
    private static final double WHOLE_RANGE = 0.45 * (1 - HologramSolver.GOAL);

    private static final double SAMPLE_RANGE = WHOLE_RANGE / 3;
    private static final double ROUGH_RANGE = 0.02;
    private static final double MAX_LOG_STEP = 0.5;

    private final PixelLattice panel;
    private final PixelLattice sample;
    private final Phasors sampleOverlaps;
    private final Phasors panelOverlaps;
    private final double[] powers;
    private final double[] logWeights;
    private final double[] angles;
    private double gain = 0.8;
    private @Nullable Hologram best;
    private byte @Nullable [] spareMask;

    WeightedGerchbergSaxton(PixelLattice panel, double[] powers, Random random) {
        this.panel = panel;
        this.powers = powers;
        int side = SAMPLE_SIDE * (int) Math.ceil(Math.sqrt((double) powers.length / SPOTS_PER_SAMPLE_SIDE));
        sample = panel.sample(side, random);
        sampleOverlaps = sample.overlaps();
        panelOverlaps = panel.overlaps();
        logWeights = centred(Vectors.of(powers.length, spot -> Math.log(powers[spot]) / 2));
        angles = Vectors.of(powers.length, spot -> 2 * Math.PI * random.nextDouble());
    }

    Hologram run() {
        settleAngles();
        balance(() -> shortfalls(sampleFields()), ROUGH_RANGE, MAX_SAMPLE_PASSES);
        double[] whole = powers.length == 1 ? showOnPanel() : shortfalls(panel.pass(coefficients(), null));
        for (int round = 0; round < MAX_CORRECTIONS && !isGoodEnough(); round++) {
            double[] bias = minus(whole, shortfalls(sampleFields()));
            balance(() -> plus(shortfalls(sampleFields()), bias), SAMPLE_RANGE, MAX_SAMPLE_PASSES);
            whole = showOnPanel();
        }
        if (!isGoodEnough()) {
            balance(this::showOnPanel, WHOLE_RANGE, MAX_WHOLE_PASSES);
        }
        return Objects.requireNonNull(best);
    }

    private boolean isGoodEnough() {
        return best != null && best.uniformity() >= HologramSolver.GOAL;
    }

    /** Free phases gain efficiency, on grids above all; once they are frozen the weights converge. */
    private void settleAngles() {
        for (int pass = 0; pass < MAX_FREE_PASSES; pass++) {
            Phasors fields = sampleFields();
            double squares = 0;
            for (int spot = 0; spot < angles.length; spot++) {
                double turn = Math.IEEEremainder(fields.angle(spot) - angles[spot], 2 * Math.PI);
                squares += turn * turn;
                angles[spot] += turn;
            }
            step(shortfalls(fields), 0.5);
            if (Math.sqrt(squares / angles.length) < SETTLED_RADIANS) {
                return;
            }
        }
    }

    /**
     * The usual update, weight *= wanted / found, overshoots for a few spots and crawls on grids. Its exponent is
     * therefore learnt from the last step, as Barzilai and Borwein do.
     */
    private void balance(Supplier<double[]> measure, double tolerance, int maxPasses) {
        double[] shortfalls = measure.get();
        for (int pass = 0; pass < maxPasses && range(shortfalls) > tolerance; pass++) {
            double[] taken = step(shortfalls, gain);
            double[] next = measure.get();
            double[] gained = minus(shortfalls, next);
            double slope = Vectors.dot(taken, gained) / Vectors.dot(gained, gained);
            gain = slope > 0 ? Math.max(0.02, Math.min(slope, 3)) : Math.max(0.02, gain / 2);
            shortfalls = next;
        }
    }

    private double[] step(double[] shortfalls, double exponent) {
        double factor = Math.min(exponent, MAX_LOG_STEP / range(shortfalls));
        double[] step = Vectors.of(shortfalls.length, spot -> factor * shortfalls[spot]);
        Vectors.addScaled(logWeights, 1, step);
        return step;
    }

    /** The spots' waves overlap more on the sample than on the panel. That part of its error is linear and known. */
    private Phasors sampleFields() {
        Phasors coefficients = coefficients();
        Phasors fields = sample.pass(coefficients, null);
        Phasors onSample = sampleOverlaps.timesVector(coefficients);
        double linearGain = coefficients.dot(fields) / Math.max(coefficients.dot(onSample), Double.MIN_NORMAL);
        return fields.addScaled(-linearGain, onSample).addScaled(linearGain, panelOverlaps.timesVector(coefficients));
    }

    private double[] showOnPanel() {
        byte[] mask = spareMask == null ? new byte[panel.pixelCount()] : spareMask;
        Phasors fields = panel.pass(coefficients(), mask);
        Hologram hologram = new Hologram(mask, Vectors.of(powers.length, fields::power), powers);
        if (best == null || hologram.uniformity() > best.uniformity()) {
            spareMask = best == null ? null : best.phase();
            best = hologram;
        } else {
            spareMask = mask;
        }
        return shortfalls(fields);
    }

    private Phasors coefficients() {
        return Phasors.polar(logWeights, angles);
    }

    /** log(wanted amplitude / found amplitude), less its mean. */
    private double[] shortfalls(Phasors fields) {
        return centred(Vectors.of(powers.length, spot -> Math.log(powers[spot] / (fields.power(spot) + 1e-20)) / 2));
    }

    private static double[] centred(double[] values) {
        double mean = Vectors.mean(values);
        return Vectors.of(values.length, at -> values[at] - mean);
    }

    private static double[] plus(double[] left, double[] right) {
        return Vectors.of(left.length, at -> left[at] + right[at]);
    }

    private static double[] minus(double[] left, double[] right) {
        return Vectors.of(left.length, at -> left[at] - right[at]);
    }

    private static double range(double[] values) {
        double least = values[0];
        double most = values[0];
        for (double value : values) {
            least = Math.min(least, value);
            most = Math.max(most, value);
        }
        return most - least;
    }
}
