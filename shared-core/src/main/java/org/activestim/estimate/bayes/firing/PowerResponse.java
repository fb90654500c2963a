package org.activestim.estimate.bayes.firing;

import java.util.Arrays;
import org.activestim.estimate.bayes.data.DesignMatrix;
import org.activestim.estimate.bayes.data.PiecewiseLinear;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;

/**
 * How a cell's response grows with the drive: f(u), piecewise linear through (0, 0) and up to six of the drives that were
 * used, by least squares on the cells' own responses. It stays the identity unless they clearly reject that.
 */
@Internal
public final class PowerResponse {
    static final PowerResponse PROPORTIONAL = new PowerResponse(new double[] {0, 1}, new double[] {0, 1});

    private static final int MOST_KNOTS = 6;
    private static final double LEAST_CHI_SQUARE = 25;

    public final double[] drives;
    public final double[] responses;

    private PowerResponse(double[] drives, double[] responses) {
        this.drives = drives;
        this.responses = responses;
    }

    DesignMatrix apply(DesignMatrix aimed) {
        if (this == PROPORTIONAL) {
            return aimed;
        }
        double[][] values = new double[aimed.trialCount()][];
        Arrays.setAll(
                values,
                trial -> Arrays.stream(aimed.valuesIn[trial]).map(this::at).toArray());
        return DesignMatrix.byTrial(aimed.cellsIn, values, aimed.cellCount);
    }

    public double at(double drive) {
        return PiecewiseLinear.interpolate(drives, responses, drive);
    }

    /** {@code responses} and {@code full}, the response expected at full drive, are by cell and lit trial. */
    static PowerResponse fit(LitTrials[] cells, double[][] responses, double[][] full, double[] variances) {
        double top = 0;
        double bottom = 1;
        for (LitTrials cell : cells) {
            for (double drive : cell.drives) {
                top = Math.max(top, drive);
                bottom = drive > 0 ? Math.min(bottom, drive) : bottom;
            }
        }
        if (!(bottom < 0.95 * top)) {
            return PROPORTIONAL;
        }
        double[][] sums = new double[MOST_KNOTS][3];
        for (int cell = 0; cell < cells.length; cell++) {
            for (int entry = 0; entry < cells[cell].count(); entry++) {
                double drive = cells[cell].drives[entry];
                if (drive > 0 && !Double.isNaN(responses[cell][entry])) {
                    double[] bin = sums[(int) Math.round((MOST_KNOTS - 1) * (drive - bottom) / (top - bottom))];
                    double weight = full[cell][entry] / variances[cell];
                    bin[0] += weight * full[cell][entry];
                    bin[1] += weight * full[cell][entry] * drive;
                    bin[2] += weight * responses[cell][entry];
                }
            }
        }
        return through(Arrays.stream(sums).filter(bin -> bin[0] > 0).toArray(double[][]::new));
    }

    /** Each bin holds its information, and that times its mean drive and its mean response. */
    private static PowerResponse through(double[][] bins) {
        double[] drives = Vectors.of(bins.length + 1, knot -> knot == 0 ? 0 : bins[knot - 1][1] / bins[knot - 1][0]);
        double[] means = Vectors.of(bins.length + 1, knot -> knot == 0 ? 0 : bins[knot - 1][2] / bins[knot - 1][0]);
        double slope = Vectors.sum(Vectors.of(bins.length, bin -> bins[bin][2] * drives[bin + 1]))
                / Vectors.sum(Vectors.of(bins.length, bin -> bins[bin][1] * drives[bin + 1]));
        double misfit = Vectors.sum(Vectors.of(
                bins.length, bin -> bins[bin][0] * Math.pow(means[bin + 1] - slope * drives[bin + 1], 2)));
        if (!(misfit > LEAST_CHI_SQUARE && means[bins.length] > 0)) {
            return PROPORTIONAL;
        }
        Vectors.scale(means, drives[bins.length] / means[bins.length]);
        for (int knot = bins.length - 1; knot > 0; knot--) {
            means[knot] = Math.max(Math.min(means[knot], means[knot + 1]), 0.01 * drives[knot]);
        }
        return new PowerResponse(drives, means);
    }
}
