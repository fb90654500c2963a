package org.activestim.estimate.bayes;

import java.util.Arrays;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;

/**
 * Each cell's response to its own stimulation, under a prior learnt from all cells. It varies from trial to trial, so
 * a cell's response counts for less on the trials where it is a target. Immutable.
 */
final class DirectResponses {
    private static final double BORROWED_TRIALS = 10;

    final double[] means;
    final double[] variances;

    /** The trial-to-trial variance at full drive, as a multiple of the cell's noise. */
    private final double[] jitters;

    private DirectResponses(double[] means, double[] variances, double[] jitters) {
        this.means = means;
        this.variances = variances;
        this.jitters = jitters;
    }

    static DirectResponses none(int cellCount) {
        return new DirectResponses(new double[cellCount], new double[cellCount], new double[cellCount]);
    }

    /** How much a response counts, from 1 for a cell that is not a target. */
    double weight(int cell, double drive) {
        return 1 / (1 + jitters[cell] * drive * drive);
    }

    /**
     * @param residuals trials x cells, about these responses and without shared noise; 0 where missing
     * @param noise each cell's private variance
     */
    DirectResponses learn(Matrix residuals, Observations seen, double centring, double[] noise) {
        StimulusTable table = seen.table;
        int cells = table.cellCount;
        double[] totals = residuals.transposeTimes(Vectors.filled(residuals.rows(), 1));
        double[] estimates = new double[cells];
        double[] precisions = new double[cells];
        double[] excess = new double[cells];
        double[] room = new double[cells];
        for (int cell : seen.cells.varying) {
            double count = seen.cells.count(cell);
            double drives = 0;
            double exposure = 0;
            double pull = 0;
            double squares = 0;
            double uses = 0;
            for (int use = 0; use < table.trialsOf[cell].length; use++) {
                int trial = table.trialsOf[cell][use];
                if (seen.has(trial, cell)) {
                    double drive = table.drivesOf[cell][use];
                    double weight = weight(cell, drive);
                    double residual = residuals.get(trial, cell);
                    count -= 1 - weight;
                    totals[cell] -= (1 - weight) * residual;
                    drives += weight * drive;
                    exposure += weight * drive * drive;
                    pull += weight * drive * residual;
                    squares += residual * residual;
                    room[cell] += drive * drive;
                    uses++;
                }
            }
            double centred = exposure - centring * drives * drives / count;
            if (centred > 1e-9 * exposure) {
                double step = (pull - centring * drives * totals[cell] / count) / centred;
                estimates[cell] = means[cell] + step;
                precisions[cell] = centred / noise[cell];
                double scatter = squares - Math.pow(pull / exposure, 2) * room[cell];
                excess[cell] = scatter / noise[cell] - (uses - 1);
                room[cell] *= (uses - 1) / uses;
            } else {
                room[cell] = 0;
            }
        }
        return shrunk(estimates, precisions, jitters(estimates, excess, room, noise), seen.cells.typicalVariance());
    }

    /** Each cell's own excess scatter, drawn towards one coefficient of variation for all. */
    private static double[] jitters(double[] estimates, double[] excess, double[] room, double[] noise) {
        double[] sizes = Vectors.of(noise.length, cell -> estimates[cell] * estimates[cell] / noise[cell]);
        double[] trust = Vectors.of(noise.length, cell -> 1 / (10 + sizes[cell]));
        double expected = Vectors.sum(Vectors.of(noise.length, cell -> trust[cell] * room[cell] * sizes[cell]));
        double common = expected > 0 ? Math.max(Vectors.dot(trust, excess) / expected, 0) : 0;
        return Vectors.of(noise.length, cell -> {
            double usual = common * sizes[cell];
            double own = (excess[cell] + BORROWED_TRIALS * usual) / (room[cell] + BORROWED_TRIALS);
            double chance = 2 * (1 + usual) * Math.sqrt(2 / (room[cell] + BORROWED_TRIALS));
            return Math.abs(own - usual) > chance ? Math.max(own, 0) : usual;
        });
    }

    private static DirectResponses shrunk(double[] estimates, double[] precisions, double[] jitters, double vague) {
        int cells = estimates.length;
        double[] tested = Vectors.of(cells, cell -> precisions[cell] > 0 ? 1 : 0);
        double count = Vectors.sum(tested);
        double centre = count > 0 ? Vectors.dot(tested, estimates) / count : 0;
        double scatter = Vectors.sum(Vectors.of(cells, cell -> tested[cell] * Math.pow(estimates[cell] - centre, 2)));
        // The scatter includes the estimates' own noise, so the prior errs on the wide side.
        double prior = (scatter + centre * centre + vague) / Math.max(count, 1);
        double[] variances = Vectors.of(cells, cell -> 1 / (precisions[cell] + 1 / prior));
        return new DirectResponses(
                Vectors.of(cells, cell -> variances[cell] * (precisions[cell] * estimates[cell] + centre / prior)),
                variances,
                jitters);
    }

    /** Centred logarithms: a cell that does not answer the light has little to pass on. */
    double[] traits() {
        double floor = 0.2 * Vectors.mean(Arrays.stream(means).map(Math::abs).toArray()) + Double.MIN_NORMAL;
        double[] logs = Vectors.of(means.length, cell -> Math.log(Math.max(means[cell], 0) + floor));
        double centre = Vectors.mean(logs);
        return Vectors.of(logs.length, cell -> logs[cell] - centre);
    }
}
