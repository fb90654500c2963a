package org.activestim.estimate.bayes.effects;

import java.util.Arrays;
import org.activestim.estimate.bayes.data.DistanceRings;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.SinglePrecision;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;

/**
 * What all pairs at one distance share: H[i, j] = mean[ring of the pair] * unit[i], for senders that fire. It is local
 * wiring on average, or a faint suppression, and no claim about any one pair. Each ring's mean is a least-squares estimate
 * that counts only when it is clear. Cost: one product with G.
 */
@Internal
public final class DistanceSurround implements EffectTerm {
    private static final double LEAST_Z = 3;
    /** Per cell, in squared standard errors. */
    private static final double NEGLIGIBLE_ENERGY = 0.05;

    private final DistanceRings rings;
    private final double[] means;
    private final double[] variances;
    private final double[] responderUnits;
    private final double[] senderUnits;

    private DistanceSurround(
            DistanceRings rings, double[] means, double[] variances, double[] responderUnits, double[] senderUnits) {
        this.rings = rings;
        this.means = means;
        this.variances = variances;
        this.responderUnits = responderUnits;
        this.senderUnits = senderUnits;
    }

    public static DistanceSurround none(DistanceRings rings) {
        double[] zeros = new double[DistanceRings.COUNT];
        return new DistanceSurround(
                rings, zeros, zeros, new double[rings.ringOf.length], new double[rings.ringOf.length]);
    }

    /** Whether the change could matter to another term. Noise alone gives the largest mode an energy of some cells. */
    public boolean differsFrom(DistanceSurround other) {
        double energy = Vectors.sum(Vectors.of(
                means.length,
                ring -> variances[ring] > 0 ? Math.pow(means[ring] - other.means[ring], 2) / variances[ring] : 0));
        return energy > NEGLIGIBLE_ENERGY * rings.ringOf.length;
    }

    private boolean isZero() {
        return Vectors.dot(means, means) == 0;
    }

    @Override
    public void addMeanTo(Matrix sum, double factor) {
        add(sum, factor, means, 1);
    }

    @Override
    public void addVarianceTo(Matrix sum) {
        add(sum, 1, variances, 2);
    }

    private void add(Matrix sum, double factor, double[] byRing, int power) {
        int cells = sum.rows();
        double[] values = sum.data();
        double[] units = Vectors.of(cells, cell -> Math.pow(responderUnits[cell], power));
        for (int sender = isZero() ? cells : 0; sender < cells; sender++) {
            double scale = factor * Math.pow(senderUnits[sender], power);
            byte[] ringOf = rings.ringOf[sender];
            for (int responder = 0; responder < cells; responder++) {
                values[sender * cells + responder] += scale * units[responder] * byRing[ringOf[responder]];
            }
        }
    }

    @Override
    public double degreesOfFreedom(int responder) {
        return 0;
    }

    @Override
    public DistanceSurround learn(EffectResiduals residuals) {
        if (!rings.knowsDistances()) {
            return this;
        }
        int cells = residuals.cellCount();
        double[] noise = residuals.privateVariances();
        double typical = Vectors.median(Arrays.stream(residuals.cells.varying)
                .mapToDouble(cell -> noise[cell])
                .toArray());
        // Halfway between effects that are alike in all responders and effects that scale with their noise.
        double[] units =
                Vectors.of(cells, cell -> residuals.cells.varies(cell) ? Math.pow(noise[cell] / typical, 0.25) : 0);
        double[] active =
                Vectors.of(cells, cell -> residuals.firing.direct.isSilent(cell) ? 0 : residuals.firing.rates[cell]);
        Matrix pulls = residuals.privatePulls();
        double[] sums = new double[means.length];
        double[] scatters = new double[means.length];
        double[] counts = new double[means.length];
        double[] information = new double[means.length];
        for (int sender = 0; sender < cells; sender++) {
            double exposure = residuals.senders.gram.exposure(sender) * active[sender];
            for (int responder = 0; responder < cells; responder++) {
                int ring = rings.ringOf[sender][responder];
                double weight = active[sender] * units[responder] / noise[responder];
                double pull = weight * pulls.get(sender, responder);
                sums[ring] += pull;
                scatters[ring] += pull * pull;
                counts[ring] += pull != 0 ? 1 : 0;
                information[ring] += weight * units[responder] * exposure;
            }
        }
        double[] steps = Vectors.of(
                means.length,
                ring -> ring != DistanceRings.FAR && information[ring] > 0 ? sums[ring] / information[ring] : 0);
        // Where targets lie close together their surrounds overlap, and a step taken pair by pair would overshoot.
        int[] sample = residuals.sampleOfResponders();
        Matrix step = Matrix.of(
                cells,
                sample.length,
                (sender, at) -> active[sender]
                        * units[sample[at]]
                        / Math.sqrt(noise[sample[at]])
                        * steps[rings.ringOf[sender][sample[at]]]);
        double together = SinglePrecision.product(residuals.senders.gram.matrix, false, step)
                .dot(step);
        double apart = Vectors.sum(step.squareEntries().transposeTimes(residuals.senders.gram.exposures()));
        double crowding = Math.max(together / (apart + Double.MIN_NORMAL), 1);
        double[] doubts = Vectors.of(
                means.length,
                ring -> steps[ring] != 0
                        ? Math.max(scatters[ring] - sums[ring] * sums[ring] / (counts[ring] + 1), information[ring])
                                / Math.pow(information[ring], 2)
                        : 0);
        double[] learnt = Vectors.of(means.length, ring -> {
            double mean = means[ring] + steps[ring] / crowding;
            return mean * mean > LEAST_Z * LEAST_Z * doubts[ring] ? mean : 0;
        });
        return new DistanceSurround(rings, learnt, doubts, units, active);
    }
}
