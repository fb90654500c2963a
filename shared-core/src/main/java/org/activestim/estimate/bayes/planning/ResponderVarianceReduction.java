package org.activestim.estimate.bayes.planning;

import java.util.Comparator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.activestim.estimate.bayes.data.DesignGram;
import org.activestim.estimate.bayes.modes.ModeVariances;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Eigen;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Stimulus;
import org.activestim.task.Internal;

/**
 * The responders' covariance, as trials are added. A trial teaches them through x, the drive that it gives each mode,
 * so it is worth most when its targets push one weakly tested mode the same way. Cost: modes^3 + cells x modes^2 for a
 * trial.
 */
@Internal
public final class ResponderVarianceReduction {
    private static final int CLASSES = 12;

    /** The share of a pattern left unexplained that is taken to be a real mode; 0.3 to 0.6 did best on simulated modes. */
    private static final double PATTERN_OVERLAP = 0.4;

    /** Responders are cheaper to learn later, when the senders are better known, so their gain is discounted. */
    private static final double PATIENCE = 0.5;

    private final Matrix send;
    private final Matrix importance;
    private final Matrix information;
    private final double[] meanDrive;
    private double meanWeight;

    /** Responders pooled by how easily they are learnt: the mean of scale / noise, and the sum of scales. */
    private final double[] classEase = new double[CLASSES];

    private final double[] classScale = new double[CLASSES];

    /** {@code hidden} holds the senders that modes still under the noise would have, if the patterns left unexplained were theirs. */
    public ResponderVarianceReduction(
            ModeVariances modes, Matrix hidden, double trust, IntPredicate senders, IntPredicate responders) {
        DesignGram gram = modes.senders.gram;
        send = Matrix.sideBySide(modes.receive.otherMeans, hidden.copy().scale(Math.sqrt(PATTERN_OVERLAP)));
        double[] focus = Vectors.of(gram.cellCount(), cell -> senders.test(cell) ? 1 : 0);
        importance = Algebra.gram(send.copy().scaleRows(focus));
        double[] seconds = modes.secondMomentsOfSenders().transposeTimes(focus);
        for (int mode = 0; mode < send.columns(); mode++) {
            importance.set(
                    mode, mode, mode < seconds.length ? seconds[mode] : importance.get(mode, mode) / PATTERN_OVERLAP);
        }
        importance.scale(PATIENCE * trust);
        information = modes.senders.moment(send);
        meanDrive = send.transposeTimes(gram.meanDrive);
        Vectors.scale(meanDrive, gram.centring);
        meanWeight = Math.max(gram.trialCount, 1) / gram.centring;

        double[] scales = modes.responders.scales();
        double[] ease = Vectors.of(scales.length, cell -> scales[cell] * modes.responders.noise.precisions[cell]);
        int[] order = IntStream.range(0, ease.length)
                .filter(responders)
                .boxed()
                .sorted(Comparator.comparingDouble(cell -> ease[cell]))
                .mapToInt(Integer::intValue)
                .toArray();
        for (int place = 0; place < order.length; place++) {
            int pool = place * CLASSES / order.length;
            classScale[pool] += scales[order[place]];
            classEase[pool] += scales[order[place]] * Math.log(ease[order[place]]);
        }
        for (int pool = 0; pool < CLASSES; pool++) {
            classEase[pool] = classScale[pool] > 0 ? Math.exp(classEase[pool] / classScale[pool]) : 0;
        }
    }

    public void observe(Stimulus stimulus) {
        double[] drive = stimulus.combineRows(send);
        Vectors.addScaled(drive, -1, meanDrive);
        double kept = meanWeight / (meanWeight + 1);
        information.addScaled(kept, Matrix.of(drive.length, drive.length, (row, column) -> drive[row] * drive[column]));
        meanWeight++;
        Vectors.addScaled(meanDrive, 1 / meanWeight, drive);
    }

    /** The fall in variance that the next trial would bring, as a function of its drives. */
    public Gain gain() {
        Eigen eigen = Algebra.eigen(information);
        double[] tested = eigen.values();
        Matrix weights = eigen.vectors().transposeTimes(importance.times(eigen.vectors()));
        Matrix left = Matrix.of(
                CLASSES, tested.length, (pool, mode) -> 1 / (1 + classEase[pool] * Math.max(tested[mode], 0)));
        double[] worth = Vectors.of(CLASSES, pool -> classScale[pool] * classEase[pool]);
        Matrix overlap = left.transposeTimes(left.copy().scaleRows(worth));
        Matrix form = Matrix.of(
                tested.length, tested.length, (row, column) -> weights.get(row, column) * overlap.get(row, column));
        double surprise = 0;
        for (int pool = 0; pool < CLASSES; pool++) {
            surprise += classScale[pool] * classEase[pool] * Vectors.dot(left.row(pool), weights.diagonal());
        }
        double fall = Vectors.dot(form.diagonal(), weights.diagonal()) * Vectors.sum(classScale);
        Matrix withOffset =
                Matrix.sideBySide(send.transposed(), Matrix.of(tested.length, 1, (mode, column) -> -meanDrive[mode]));
        Matrix drives = eigen.vectors().transposeTimes(withOffset);
        return new Gain(drives, form.times(drives), fall > 0 ? surprise / fall : 0);
    }

    /** q / (1 + saturation * q), with q = (u, 1)' left' right (u, 1); rows of that form are made when first used. */
    public static final class Gain {
        public final double saturation;
        public final double[] diagonal;
        private final double[][] left;
        private final double[][] right;
        private final double[][] rows;

        private Gain(Matrix leftFactor, Matrix rightFactor, double saturation) {
            this.saturation = saturation;
            left = IntStream.range(0, leftFactor.rows())
                    .mapToObj(leftFactor::row)
                    .toArray(double[][]::new);
            right = IntStream.range(0, rightFactor.rows())
                    .mapToObj(rightFactor::row)
                    .toArray(double[][]::new);
            diagonal = new double[leftFactor.columns()];
            rows = new double[diagonal.length][];
            for (int mode = 0; mode < left.length; mode++) {
                for (int cell = 0; cell < diagonal.length; cell++) {
                    diagonal[cell] += left[mode][cell] * right[mode][cell];
                }
            }
        }

        public double[] row(int cell) {
            if (rows[cell] == null) {
                rows[cell] = new double[diagonal.length];
                for (int mode = 0; mode < left.length; mode++) {
                    Vectors.addScaled(rows[cell], left[mode][cell], right[mode]);
                }
            }
            return rows[cell];
        }
    }
}
