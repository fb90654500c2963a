package org.activestim.estimate.bayes.firing;

import java.util.Arrays;
import org.activestim.estimate.bayes.data.DesignMatrix;
import org.activestim.estimate.bayes.data.DistanceRings;
import org.activestim.estimate.bayes.data.TrialResiduals;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * The light that misses its target: a neighbour responds with a share of its own direct response, its reach. Each ring's
 * mean reach is a least-squares estimate with no assumed shape, made to fall with distance; it is told from local wiring by
 * scaling with the neighbour's excitability. Within a ring that light reaches, each pair's own reach is a random effect, since
 * an excitable neighbour fires at a fraction of the light. Cost: targets x neighbours.
 */
@Internal
public final class StrayLight {
    public static final StrayLight NONE = new StrayLight(new double[DistanceRings.COUNT], new double[0][]);

    /** Below this share, stray light cannot be told from the mean of local connections, and does little harm. */
    private static final double LEAST_REACH = 0.04;

    private static final double LEAST_Z = 3;

    /** By ring. */
    public final double[] reach;

    /** By target and its place among {@link DistanceRings#neighbours}. */
    private final double[][] ofPairs;

    private StrayLight(double[] reach, double[][] ofPairs) {
        this.reach = reach;
        this.ofPairs = ofPairs;
    }

    public double reach(int target, int place) {
        return this == NONE ? 0 : ofPairs[target][place];
    }

    /** Adds the neighbours that each trial's targets light, up to a full drive. */
    DesignMatrix spread(DesignMatrix aimed, DistanceRings rings) {
        if (this == NONE) {
            return aimed;
        }
        int[][] cells = new int[aimed.trialCount()][];
        double[][] values = new double[cells.length][];
        double[] light = new double[aimed.cellCount];
        int[] found = new int[aimed.cellCount];
        for (int trial = 0; trial < cells.length; trial++) {
            int[] targets = aimed.cellsIn[trial];
            int count = 0;
            for (int target : targets) {
                found[count++] = target;
                light[target] = 1;
            }
            for (int target = 0; target < targets.length; target++) {
                int[] neighbours = rings.neighbours[targets[target]];
                for (int place = 0; place < neighbours.length; place++) {
                    int other = neighbours[place];
                    double caught = aimed.valuesIn[trial][target] * ofPairs[targets[target]][place];
                    if (caught > 0 && light[other] == 0) {
                        found[count++] = other;
                    }
                    light[other] += caught;
                }
            }
            cells[trial] = Arrays.copyOf(found, count);
            values[trial] = Arrays.copyOf(aimed.valuesIn[trial], count);
            for (int entry = 0; entry < count; entry++) {
                values[trial][entry] = entry < targets.length ? values[trial][entry] : Math.min(light[found[entry]], 1);
                light[found[entry]] = 0;
            }
        }
        return DesignMatrix.byTrial(cells, values, aimed.cellCount);
    }

    /**
     * One Newton step, from residuals about this model.
     *
     * @param usual each cell's mean response to full drive, as tired as it usually is
     * @param nearEffects gives what the effects make of aiming at a target, for one neighbour. Where light reaches, that
     *     is taken to be firing too, since the neighbour passes it on whatever its cause.
     */
    StrayLight learn(TrialResiduals residuals, PowerResponse power, double[] usual, Matrix.Entries nearEffects) {
        DistanceRings rings = residuals.seen.rings;
        double[][][] pairs = measure(residuals, power.apply(residuals.seen.aimed), usual);
        double[][] sums = new double[reach.length][3];
        for (int target = 0; target < pairs.length; target++) {
            for (int place = 0; place < pairs[target].length; place++) {
                double[] pair = pairs[target][place];
                double weight = 1 / (pair[1] + LEAST_REACH * LEAST_REACH);
                double[] ring = sums[rings.ringOf[target][rings.neighbours[target][place]]];
                ring[0] += weight;
                ring[1] += weight * pair[0];
                ring[2] += weight > 0 ? weight * weight * pair[1] : 0;
            }
        }
        double[] learnt = new double[reach.length];
        for (int first = 0; first < DistanceRings.FAR; first += DistanceRings.PER_PLANE) {
            double outer = 0;
            for (int ring = first + DistanceRings.NEAR - 1; ring >= first; ring--) {
                double mean = sums[ring][1] / sums[ring][0];
                boolean clear = mean > LEAST_REACH && mean > LEAST_Z * Math.sqrt(sums[ring][2]) / sums[ring][0];
                // A ring counts only if light reaches the one inside it too, where that was measured.
                boolean alone = ring > first && sums[ring - 1][1] / sums[ring - 1][0] < LEAST_REACH;
                outer = clear && !alone ? Math.max(outer, Math.min(mean, 1)) : outer;
                learnt[ring] = outer;
            }
        }
        for (int target = 0; target < pairs.length; target++) {
            for (int place = 0; place < pairs[target].length; place++) {
                int other = rings.neighbours[target][place];
                pairs[target][place][0] += usual[other] != 0 ? nearEffects.at(target, other) / usual[other] : 0;
            }
        }
        return Vectors.sum(learnt) > 0 && !ignoresExcitability(pairs, usual, rings, learnt)
                ? new StrayLight(learnt, shrunk(pairs, learnt, rings))
                : NONE;
    }

    /**
     * Whether near responses clearly follow the distance more than the neighbour's own direct response, as wiring does and
     * light does not. They are regressed on their ring's mean, and on that times the neighbour's relative excitability.
     */
    private static boolean ignoresExcitability(
            double[][][] pairs, double[] usual, DistanceRings rings, double[] means) {
        double typical =
                Vectors.mean(Arrays.stream(usual).filter(size -> size != 0).toArray());
        SimpleRegression line = new SimpleRegression();
        double strongest = Arrays.stream(means).max().orElse(0);
        for (int target = 0; target < pairs.length; target++) {
            for (int place = 0; place < pairs[target].length; place++) {
                int other = rings.neighbours[target][place];
                double mean = means[rings.ringOf[target][other]];
                if (mean > strongest / 4 && Double.isFinite(pairs[target][place][1])) {
                    line.addData(usual[other] / typical, pairs[target][place][0] * usual[other] / (mean * typical));
                }
            }
        }
        return line.getSlope() + 2 * line.getSlopeStdErr() < 0.7 * line.predict(1);
    }

    /** Each pair's own estimate of its reach, and the variance of that; infinite where it was not measured. */
    private double[][][] measure(TrialResiduals residuals, DesignMatrix aimed, double[] usual) {
        DistanceRings rings = residuals.seen.rings;
        double[][][] pairs = new double[aimed.cellCount][][];
        for (int target = 0; target < pairs.length; target++) {
            pairs[target] = new double[rings.neighbours[target].length][];
            for (int place = 0; place < pairs[target].length; place++) {
                int other = rings.neighbours[target][place];
                double exposure = 0;
                double pull = 0;
                double scatter = 0;
                int[] own = aimed.trialsOf[other];
                for (int use = 0, next = 0; use < aimed.trialsOf[target].length && usual[other] != 0; use++) {
                    int trial = aimed.trialsOf[target][use];
                    while (next < own.length && own[next] < trial) {
                        next++;
                    }
                    double residual = residuals.values.get(trial, other);
                    if (residual != 0 && (next == own.length || own[next] != trial)) {
                        double regressor = aimed.valuesOf[target][use] * usual[other];
                        exposure += regressor * regressor;
                        pull += regressor * residual;
                        scatter += regressor * regressor * residual * residual;
                    }
                }
                pairs[target][place] = exposure > 0
                        ? new double[] {
                            reach(target, place) + pull / exposure,
                            Math.max(scatter / exposure, residuals.noise.variances[other]) / exposure
                        }
                        : new double[] {0, Double.POSITIVE_INFINITY};
            }
        }
        return pairs;
    }

    /** Towards the ring's mean, by the scatter between its pairs that their own noise does not explain. */
    private static double[][] shrunk(double[][][] pairs, double[] means, DistanceRings rings) {
        double[] excess = new double[means.length];
        double[] weights = Vectors.filled(means.length, Double.MIN_NORMAL);
        for (int target = 0; target < pairs.length; target++) {
            for (int place = 0; place < pairs[target].length; place++) {
                double[] pair = pairs[target][place];
                int ring = rings.ringOf[target][rings.neighbours[target][place]];
                if (Double.isFinite(pair[1])) {
                    double weight = 1 / Math.pow(pair[1] + LEAST_REACH * LEAST_REACH, 2);
                    excess[ring] += weight * (Math.pow(pair[0] - means[ring], 2) - pair[1]);
                    weights[ring] += weight;
                }
            }
        }
        double[][] reaches = new double[pairs.length][];
        Arrays.setAll(
                reaches,
                target -> Vectors.of(pairs[target].length, place -> {
                    double[] pair = pairs[target][place];
                    int ring = rings.ringOf[target][rings.neighbours[target][place]];
                    double miss = pair[0] - means[ring];
                    // A pair far outside its ring's scatter speaks for itself.
                    double spread = Math.max(
                            excess[ring] / weights[ring], Math.max(miss * miss - LEAST_Z * LEAST_Z * pair[1], 0));
                    double learnt = means[ring] + miss * spread / (spread + pair[1]);
                    return means[ring] > 0 ? Math.max(Math.min(learnt, 1), 0.01) : 0;
                }));
        return reaches;
    }

    /** The distance at which the reach in a target's own plane falls to {@code share}; 0 if no ring has so much. */
    public double pixelsAt(double share, DistanceRings rings) {
        for (int ring = DistanceRings.NEAR - 1; ring >= 0; ring--) {
            if (reach[ring] >= share) {
                double beyond = (reach[ring] - share) / (reach[ring] - reach[ring + 1]);
                return rings.middlePixels(ring) + beyond * (rings.middlePixels(ring + 1) - rings.middlePixels(ring));
            }
        }
        return 0;
    }
}
