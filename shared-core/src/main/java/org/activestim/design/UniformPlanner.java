package org.activestim.design;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Cholesky;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Stimulus;
import org.activestim.task.Heap;

/** The paper's isotropic design, min tr(L^-1), over the cells of a pool. */
final class UniformPlanner extends FrankWolfePlanner {
    /** Makes L invertible before every direction has been tried; it weighs a tenth of one stimulation. */
    private static final double RIDGE = 0.1;

    private static final int STARTS = 3;

    private final int[] pool;
    private final int[] placeInPool;
    private final Matrix inverse;
    private final Matrix inverseSquared;

    /** Continues the design from {@code past}. */
    UniformPlanner(int cellCount, int[] pool, List<Stimulus> past) {
        super(cellCount, pool, STARTS);
        Heap.require(
                "The uniform design for " + pool.length + " cells", 4.0 * Double.BYTES * pool.length * pool.length);
        this.pool = pool;
        placeInPool = new int[cellCount];
        Arrays.fill(placeInPool, -1);
        for (int place = 0; place < pool.length; place++) {
            placeInPool[pool[place]] = place;
        }
        Matrix information = new Matrix(pool.length, pool.length).addToDiagonal(RIDGE);
        past.forEach(stimulus -> inPool(stimulus).addOuterProductTo(information));
        inverse = Cholesky.of(information).inverse();
        inverseSquared = Algebra.gram(inverse);
    }

    @Override
    public void record(Stimulus stimulus) {
        Stimulus drives = inPool(stimulus);
        if (drives.isBlank()) {
            return;
        }
        // Sherman-Morrison for the inverse, and the same change squared.
        double[] moved = drives.combineRows(inverse);
        double weight = 1 / (1 + dot(drives, moved));
        double[] movedTwice = drives.combineRows(inverseSquared);
        Vectors.addScaled(movedTwice, -0.5 * weight * Vectors.dot(moved, moved), moved);
        double[] once = inverse.data();
        double[] twice = inverseSquared.data();
        for (int row = 0; row < pool.length; row++) {
            double first = weight * moved[row];
            double second = weight * movedTwice[row];
            int start = row * pool.length;
            for (int column = 0; column < pool.length; column++) {
                once[start + column] -= first * moved[column];
                twice[start + column] -= first * movedTwice[column] + second * moved[column];
            }
        }
    }

    @Override
    double[] pull(Stimulus stimulus) {
        double[] pooled = inPool(stimulus).combineRows(inverseSquared);
        return Vectors.of(placeInPool.length, cell -> placeInPool[cell] < 0 ? 0 : pooled[placeInPool[cell]]);
    }

    @Override
    double gain(Stimulus stimulus) {
        Stimulus drives = inPool(stimulus);
        return dot(drives, drives.combineRows(inverseSquared));
    }

    /** Greedy, because the large diagonal of M would hold a power iteration wherever it began. */
    @Override
    Stimulus start(GroupBuilder group, Random random) {
        double[] rise = new double[placeInPool.length];
        double[] lottery = new double[rise.length];
        for (int place = 0; place < pool.length; place++) {
            // The jitter breaks ties, which would otherwise group cells by their numbers.
            rise[pool[place]] = inverseSquared.get(place, place) * (1 + 1e-6 * random.nextDouble());
            lottery[pool[place]] = rise[pool[place]] * (1 - random.nextDouble());
        }
        for (int cell = group.best(lottery); cell >= 0; cell = group.best(rise)) {
            group.add(cell);
            for (int place = 0; place < pool.length; place++) {
                rise[pool[place]] += 2 * inverseSquared.get(placeInPool[cell], place);
            }
        }
        return group.build();
    }

    private Stimulus inPool(Stimulus stimulus) {
        if (pool.length == placeInPool.length) {
            return stimulus;
        }
        return Stimulus.fromDrives(Vectors.of(pool.length, place -> stimulus.driveOf(pool[place])));
    }

    private static double dot(Stimulus stimulus, double[] vector) {
        return Vectors.sum(
                Vectors.of(stimulus.size(), target -> stimulus.drive(target) * vector[stimulus.cell(target)]));
    }
}
