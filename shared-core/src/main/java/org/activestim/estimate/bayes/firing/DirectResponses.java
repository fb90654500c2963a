package org.activestim.estimate.bayes.firing;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;

/**
 * Each cell's mean response to full drive when rested: a least-squares estimate from its aimed trials, under a Gaussian
 * prior that is learnt from all cells and serves those never stimulated. Immutable.
 */
@Internal
public final class DirectResponses {
    /** A response is visible beyond this many standard errors. */
    private static final double VISIBLE_Z = 3;

    /** A cell is silent when its response is surely below this share of a good one, taken as the upper quartile. */
    private static final double SILENT_SHARE = 0.3;

    public final double[] means;
    public final double[] variances;

    /** Of each cell's own estimate, and that times the estimate: sums that later trials add to. */
    public final double[] precisions;

    final double[] pulls;

    private final double good;

    DirectResponses(double[] precisions, double[] pulls, double vagueVariance) {
        this.precisions = precisions;
        this.pulls = pulls;
        int cells = pulls.length;
        double[] tested = IntStream.range(0, cells)
                .filter(cell -> precisions[cell] > 0)
                .mapToDouble(cell -> pulls[cell] / precisions[cell])
                .toArray();
        double centre = tested.length > 0 ? Vectors.mean(tested) : 0;
        double scatter =
                Arrays.stream(tested).map(size -> Math.pow(size - centre, 2)).sum();
        // The scatter includes the estimates' own noise, so the prior errs on the wide side.
        double prior = (scatter + centre * centre + vagueVariance) / Math.max(tested.length, 1);
        variances = Vectors.of(cells, cell -> 1 / (precisions[cell] + 1 / prior));
        means = Vectors.of(cells, cell -> variances[cell] * (pulls[cell] + centre / prior));
        double[] sizes = IntStream.range(0, cells)
                .filter(cell -> precisions[cell] > 0)
                .mapToDouble(cell -> isVisible(cell) ? Math.abs(means[cell]) : 0)
                .sorted()
                .toArray();
        good = sizes.length == 0 ? 0 : sizes[sizes.length * 3 / 4];
    }

    /** Whether the cell's own trials show a response, from which its firing can be read. */
    public boolean isVisible(int cell) {
        return pulls[cell] * pulls[cell] > VISIBLE_Z * VISIBLE_Z * precisions[cell];
    }

    /** Whether the cell seems not to fire at all. */
    public boolean isSilent(int cell) {
        return precisions[cell] > 0
                && !isVisible(cell)
                && Math.abs(means[cell]) + Math.sqrt(variances[cell]) < SILENT_SHARE * good;
    }

    /** The size of a good response; 0 when hardly any cell shows one. */
    public double goodResponse() {
        return good;
    }

    /** Centred logarithms: a cell that does not answer the light has little to pass on. */
    public double[] traits() {
        double floor = 0.2 * Vectors.mean(Arrays.stream(means).map(Math::abs).toArray()) + Double.MIN_NORMAL;
        double[] logs = Vectors.of(means.length, cell -> Math.log(Math.max(means[cell], 0) + floor));
        double centre = Vectors.mean(logs);
        return Vectors.of(logs.length, cell -> logs[cell] - centre);
    }
}
