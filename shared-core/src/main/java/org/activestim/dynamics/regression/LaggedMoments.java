package org.activestim.dynamics.regression;

import org.activestim.dynamics.frames.TrainingFrames;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;
import org.activestim.task.Parallel;
import org.activestim.task.Progress;

/**
 * The sufficient statistics of an autoregression, for every pair of blocks a and b:
 *
 * <pre>S_ab = sum over frames t of (x_a(t) - mean x_a) (x_b(t) - mean x_b)'</pre>
 *
 * A block has one value for each cell. The blocks are the stimuli 1 to k frames back, the activity 1 to k frames back,
 * and last the activity to be predicted. Summing takes O(T k d^2), and the sums hold (k + 1)(2k + 1) d^2 numbers.
 */
@Internal
public final class LaggedMoments {
    public final int order;
    public final int cells;
    /** The number of regressor blocks, which is also the index of the predicted block. */
    public final int blocks;

    private final double[] origin;
    private final Matrix[][] products;
    private final double[][] means;
    private int count;

    private LaggedMoments(TrainingFrames training, int count, Matrix[][] products, double[][] means) {
        order = training.order;
        cells = training.traces.cellCount();
        blocks = 2 * order;
        origin = training.statistics.means;
        this.count = count;
        this.products = products;
        this.means = means;
    }

    /** Over some of the training's targets, which must ascend. */
    public static LaggedMoments of(TrainingFrames training, int[] targets, Progress progress) {
        int blocks = 2 * training.order;
        Matrix[][] products = new Matrix[blocks + 1][blocks + 1];
        double[][] means = new double[blocks + 1][];
        new ActivitySums(training, targets).writeTo(products, means, progress);
        new StimulusSums(training, targets).writeTo(products, means, progress);
        for (double[] mean : means) {
            Vectors.scale(mean, 1.0 / targets.length);
        }
        Parallel.forEach(blocks + 1, first -> {
            for (int second = first; second <= blocks; second++) {
                products[first][second].addOuterProduct(-targets.length, means[first], means[second]);
            }
        });
        return new LaggedMoments(training, targets.length, products, means);
    }

    /** What one set of moments, or its Cholesky factor, takes. */
    public static double bytes(int cells, int order) {
        return 8.0 * cells * cells * (order + 1) * (2 * order + 1);
    }

    /** The block of the activity this many frames before the predicted one. */
    static int activityBlock(int order, int framesBack) {
        return framesBack == 0 ? 2 * order : order + framesBack - 1;
    }

    /** Takes in other frames of the same training. */
    public void add(LaggedMoments other) {
        double[][] shifts = new double[blocks + 1][];
        for (int block = 0; block <= blocks; block++) {
            shifts[block] = other.means[block].clone();
            Vectors.addScaled(shifts[block], -1, means[block]);
        }
        double share = other.count / (double) (count + other.count);
        for (int first = 0; first <= blocks; first++) {
            for (int second = first; second <= blocks; second++) {
                products[first][second].addScaled(1, other.products[first][second]);
                products[first][second].addOuterProduct(count * share, shifts[first], shifts[second]);
            }
            Vectors.addScaled(means[first], share, shifts[first]);
        }
        count += other.count;
    }

    public int count() {
        return count;
    }

    public boolean isStimulus(int block) {
        return block < order;
    }

    /** The sum of x_first x_second', for first &lt;= second; the storage itself, not to be changed. */
    Matrix product(int first, int second) {
        return products[first][second];
    }

    /** The same cell's entry of a product, for blocks in either order. */
    double ownProduct(int first, int second, int cell) {
        return products[Math.min(first, second)][Math.max(first, second)].get(cell, cell);
    }

    /** A block's mean in the recording's units. */
    public double[] mean(int block) {
        double[] mean = means[block].clone();
        if (!isStimulus(block)) {
            Vectors.addScaled(mean, 1, origin);
        }
        return mean;
    }

    /** The predicted block as recorded and filled. */
    public Response response() {
        Matrix[] cross = new Matrix[blocks];
        for (int block = 0; block < blocks; block++) {
            cross[block] = products[block][blocks];
        }
        return new Response(cross, mean(blocks), Vectors.sum(products[blocks][blocks].diagonal()));
    }

    /** The side of the normal equations that depends on the values to be predicted. */
    public static final class Response {
        /** For each regressor block, source x responder. */
        public final Matrix[] cross;

        public final double[] mean;
        public final double sumOfSquares;

        public Response(Matrix[] cross, double[] mean, double sumOfSquares) {
            this.cross = cross;
            this.mean = mean;
            this.sumOfSquares = sumOfSquares;
        }
    }
}
