package org.activestim.estimate.bayes.sparse;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.activestim.task.Internal;

/**
 * Gibbs sampling of one responder's connections under a spike-and-slab prior. A Metropolis move also hands a connection to
 * a sender that is stimulated along with its own, so cells that cannot be told apart share the probability. Summaries are
 * Rao-Blackwellised: they average each pair's conditional posterior. Cost: senders x (1 + connections) for each sweep.
 */
@Internal
public final class SpikeAndSlabSampler {
    private static final double TWINS = 0.95;
    private static final double LIKELY = 0.05;

    /** Per sender, summed over its counted visits: P(positive) - P(negative), and the effect's first two moments. */
    final double[] signedChances;

    final double[] means;
    final double[] squares;
    final int[] visits;

    private final PairScores scores;
    private final PairScores.Row row;
    private final SlabMixture.PairPosterior exact;
    private final float[] oddsUp;
    private final float[] oddsDown;
    private final float[][] tables;

    /** Each standard error in the slab's units. */
    private final double[] errors;

    private final SplittableRandom random;
    private int[] visited;
    private boolean ambiguous;

    SpikeAndSlabSampler(
            PairScores scores,
            PairScores.Row row,
            SlabMixture slab,
            double unit,
            float[] oddsUp,
            float[] oddsDown,
            long seed) {
        this.scores = scores;
        this.row = row;
        this.oddsUp = oddsUp;
        this.oddsDown = oddsDown;
        exact = slab.new PairPosterior();
        random = new SplittableRandom(seed);
        int cells = oddsUp.length;
        signedChances = new double[cells];
        means = new double[cells];
        squares = new double[cells];
        errors = slabErrors(scores, row, unit);
        tables = tables(slab, errors);
        visits = new int[cells];
        int[] measured = new int[cells];
        int count = 0;
        for (int sender = 0; sender < cells; sender++) {
            measured[count] = sender;
            count += errors[sender] > 0 ? 1 : 0;
        }
        visited = Arrays.copyOf(measured, count);
    }

    static double[] slabErrors(PairScores scores, PairScores.Row row, double unit) {
        double[] errors = new double[row.errors.length];
        for (int sender = 0; sender < errors.length; sender++) {
            errors[sender] = row.errors[sender] / (unit * scores.senderUnits[sender]);
        }
        return errors;
    }

    /** Neighbouring classes of error are few, so a small cache spares most look-ups. */
    static float[][] tables(SlabMixture slab, double[] errors) {
        float[][] tables = new float[errors.length][];
        float[][] cached = new float[64][];
        int[] classes = new int[cached.length];
        for (int sender = 0; sender < errors.length; sender++) {
            if (errors[sender] > 0) {
                int errorClass = SlabMixture.classOf(errors[sender]);
                int slot = errorClass & (cached.length - 1);
                if (classes[slot] != errorClass) {
                    classes[slot] = errorClass;
                    cached[slot] = slab.table(errorClass);
                }
                tables[sender] = cached[slot];
            }
        }
        return tables;
    }

    /** Whether some connection could about as well be another sender's, which takes many sweeps to weigh. */
    boolean isAmbiguous() {
        return ambiguous;
    }

    /**
     * Between rounds, gives to one sender what two nearly inseparable ones hold between them. Single updates would
     * take very long to undo such a split, and they soon restore one that the data need.
     */
    void mergeTwins() {
        for (int sender : connected()) {
            for (int other : scores.partners[sender]) {
                if (row.draws[sender] != 0
                        && row.draws[other] != 0
                        && Math.abs(scores.gram[sender][other])
                                        * scores.inverseRoots[sender]
                                        * scores.inverseRoots[other]
                                > TWINS) {
                    row.set(sender, 0);
                    row.set(other, row.z(other));
                }
            }
        }
    }

    /** From now on, sweeps visit only the likely senders and those that could stand in for them. The others are settled. */
    void narrow() {
        boolean[] open = new boolean[errors.length];
        for (int sender = 0; sender < open.length; sender++) {
            if (row.draws[sender] != 0 || Math.abs(signedChances[sender]) > LIKELY * visits[sender]) {
                open[sender] = true;
                Arrays.stream(scores.partners[sender]).forEach(other -> open[other] = true);
            }
        }
        visited = Arrays.stream(visited).filter(sender -> open[sender]).toArray();
    }

    void sweep(boolean counted) {
        for (int sender : visited) {
            visit(sender, counted);
            visits[sender] += counted ? 1 : 0;
        }
        int[] connected = connected();
        for (int move = 0; move < 3 * connected.length; move++) {
            int place = random.nextInt(connected.length);
            connected[place] = handOver(connected[place]);
        }
    }

    int[] connected() {
        int[] found = new int[visited.length];
        int count = 0;
        for (int sender : visited) {
            if (row.draws[sender] != 0) {
                found[count++] = sender;
            }
        }
        return Arrays.copyOf(found, count);
    }

    private void visit(int sender, boolean counted) {
        double z = row.z(sender);
        double excess = row.logExcess(sender, z);
        double chance;
        if (z * z < SlabMixture.TABLE_Z * SlabMixture.TABLE_Z) {
            float[] table = tables[sender];
            double position = (z + SlabMixture.TABLE_Z) * SlabMixture.TABLE_STEPS_PER_Z;
            int at = (int) position * SlabMixture.TABLE_WIDTH;
            double next = position - (int) position;
            double up = oddsUp[sender] * between(table, at, next);
            double down = oddsDown[sender] * between(table, at + 3, next);
            double share = 1 / ((excess > 0 ? Math.exp(excess) : 1) + up + down);
            chance = (up + down) * share;
            if (counted) {
                signedChances[sender] += (up - down) * share;
                means[sender] += share
                        * (oddsUp[sender] * between(table, at + 1, next)
                                + oddsDown[sender] * between(table, at + 4, next));
                squares[sender] += share
                        * (oddsUp[sender] * between(table, at + 2, next)
                                + oddsDown[sender] * between(table, at + 5, next));
            }
        } else {
            chance = 1 / (1 + Math.exp(-logOdds(sender, z)));
            if (counted) {
                signedChances[sender] += chance * (2 * exact.positive - 1);
                means[sender] += chance * exact.mean;
                squares[sender] += chance * exact.meanSquare;
            }
        }
        if (random.nextDouble() < chance) {
            logOdds(sender, z);
            row.set(sender, exact.draw(random));
        } else if (row.draws[sender] != 0) {
            row.set(sender, 0);
        }
    }

    public static double between(float[] table, int at, double next) {
        return table[at] + next * (table[at + SlabMixture.TABLE_WIDTH] - table[at]);
    }

    /** Leaves {@link #exact} at this pair. */
    private double logOdds(int sender, double z) {
        return exact.at(z, errors[sender], oddsUp[sender], oddsDown[sender]).logOdds - row.logExcess(sender, z);
    }

    /** Returns the sender who holds the connection afterwards. */
    private int handOver(int sender) {
        double[] weights = scores.partnerWeights[sender];
        if (weights.length == 0) {
            return sender;
        }
        int found = Arrays.binarySearch(weights, random.nextDouble() * weights[weights.length - 1]);
        int other = scores.partners[sender][Math.min(found < 0 ? -found - 1 : found, weights.length - 1)];
        double[] back = scores.partnerWeights[other];
        if (row.draws[other] != 0 || back.length == 0 || Arrays.binarySearch(visited, other) < 0) {
            return sender;
        }
        double own = logOdds(sender, row.z(sender));
        double z = (row.pull[other] + row.draws[sender] * scores.gram[sender][other]) * row.scales[other];
        double acceptance = Math.exp(logOdds(other, z) - own) * weights[weights.length - 1] / back[back.length - 1];
        ambiguous |= acceptance > 0.05 && own > 1;
        if (!(random.nextDouble() < acceptance)) {
            return sender;
        }
        row.set(sender, 0);
        row.set(other, exact.draw(random));
        return other;
    }
}
