package org.activestim.estimate.bayes.modes;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.activestim.estimate.bayes.data.NoiseCovariance;
import org.activestim.estimate.bayes.data.SenderCovariance;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Eigen;
import org.activestim.linalg.LinearMap;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;

/**
 * The low-rank part, H = A B', as the posteriors of its receiving factor A and its sending factor B. Each is updated given
 * the other, as in alternating least squares. Cost: cells^2 x modes for an update. Immutable.
 */
@Internal
public final class ModeFactors {
    /** Shares of the energy of the largest mode that pure noise gives. */
    private static final double DEAD_ENERGY = 0.02;

    private static final double CLEAR_ENERGY = 0.25;

    public final FactorPosterior receive;
    public final FactorPosterior send;

    private ModeFactors(FactorPosterior receive, FactorPosterior send) {
        this.receive = receive;
        this.send = send;
    }

    static ModeFactors none(int cellCount) {
        Matrix empty = new Matrix(0, 0);
        FactorPosterior factor = new FactorPosterior(new Matrix(cellCount, 0), empty, empty, empty);
        return new ModeFactors(factor, factor);
    }

    public int count() {
        return send.mean.columns();
    }

    ModeFactors on(ResponderCovariance responders, SenderCovariance senders) {
        return new ModeFactors(receive.on(responders), send.on(senders));
    }

    /** Updates the responders' factor. {@code cross} is U'Z, with all but the modes taken out of Z. */
    ModeFactors withNewReceive(LinearMap cross, ResponderCovariance responders) {
        FactorPosterior.Axes axes = receive.axes(send.moment);
        Matrix targets = responders.noise.solve(cross.transposeTimes(send.mean));
        return new ModeFactors(FactorPosterior.given(send, targets, axes, responders), send.times(axes.change));
    }

    ModeFactors withNewSend(LinearMap cross, ResponderCovariance responders, SenderCovariance senders) {
        FactorPosterior.Axes axes = send.axes(receive.moment);
        Matrix targets = cross.times(responders.noise.solve(receive.mean));
        return new ModeFactors(receive.times(axes.change), FactorPosterior.given(receive, targets, axes, senders));
    }

    /** With more modes, started from the patterns that {@link ResidualSingularVectors} found. */
    ModeFactors grown(Matrix unit, ResponderCovariance responders, SenderCovariance senders) {
        Matrix columns = senders.basis.times(unit);
        double[] sizes = unit.columnSquares();
        double[] moments = senders.moment(columns).diagonal();
        double[] scales = responders.scales();
        double precision = Vectors.dot(scales, responders.noise.precisions) / scales.length;
        // Priors under which the data would determine about half of each side; the sweeps move them from there.
        return new ModeFactors(
                receive.plus(
                        new Matrix(scales.length, sizes.length),
                        Vectors.of(sizes.length, mode -> 1 / (moments[mode] * precision)),
                        responders),
                send.plus(
                        columns,
                        Vectors.of(sizes.length, mode -> 2 * sizes[mode] / senders.exposures.length),
                        senders));
    }

    /** Without the modes that have faded. Call it after an update, which leaves the modes apart. */
    ModeFactors pruned(double noiseEnergy) {
        double[] energies = energies();
        int[] alive = IntStream.range(0, count())
                .filter(mode -> energies[mode] > DEAD_ENERGY * noiseEnergy)
                .toArray();
        if (alive.length == count()) {
            return this;
        }
        Matrix selection = Matrix.identity(count()).selectColumns(alive);
        return new ModeFactors(receive.times(selection), send.times(selection));
    }

    /** The number of modes that chance would hardly give. */
    int clearCount(double noiseEnergy) {
        double limit = CLEAR_ENERGY * noiseEnergy + 4 * Math.pow(noiseEnergy, 2.0 / 3); // Tracy-Widom width
        return (int) Arrays.stream(energies()).filter(energy -> energy > limit).count();
    }

    /** Each mode's fitted sum of squares, in units of the noise. */
    private double[] energies() {
        return Vectors.of(count(), mode -> receive.moment.get(mode, mode) * send.moment.get(mode, mode));
    }

    /** The squared Frobenius norm of the difference, with each responder in units of its noise. */
    double squaredDistanceTo(ModeFactors other, NoiseCovariance noise) {
        Matrix receives =
                Matrix.sideBySide(receive.mean, other.receive.mean.copy().scale(-1));
        return receives.transposeTimes(noise.solve(receives))
                .dot(Algebra.gram(Matrix.sideBySide(send.mean, other.send.mean)));
    }

    /** Rows whose Gram matrix is the noise that fitting the senders took out of the residuals. */
    public Matrix absorbedNoise() {
        Eigen eigen = Algebra.eigen(send.spread);
        double[] values = eigen.values();
        return receive.mean
                .times(eigen.vectors())
                .transposed()
                .scaleRows(Vectors.of(count(), mode -> Math.sqrt(Math.max(values[mode], 0))));
    }
}
