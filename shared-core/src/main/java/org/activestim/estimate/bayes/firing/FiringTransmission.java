package org.activestim.estimate.bayes.firing;

import java.util.stream.Stream;
import org.activestim.estimate.bayes.data.DesignMatrix;
import org.activestim.estimate.bayes.data.Observations;
import org.activestim.estimate.bayes.data.TrialResiduals;
import org.activestim.linalg.Cholesky;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;

/**
 * How much of what a cell's own response shows is passed on to others:
 * x = (stray ? s : 1) * (light + f * light * (rested - 1) + t * (fired - light * rested)).
 * A response may vary for other reasons than spikes, as when an indicator saturates or a neighbour's glow leaks into an ROI.
 * So each of s, f and t stays 1 only until the responders reject that, by a Gauss-Newton step. Cost: lit trials x cells.
 */
@Internal
public final class FiringTransmission {
    public static final FiringTransmission WHOLE = new FiringTransmission(1, 1, 1);

    /** A share is lowered once it lies two standard errors below this. */
    private static final double NEARLY_WHOLE = 0.85;

    public final double stray;
    final double fatigue;
    public final double trial;

    private FiringTransmission(double stray, double fatigue, double trial) {
        this.stray = stray;
        this.fatigue = fatigue;
        this.trial = trial;
    }

    /** The firing that the effects act on. */
    public DesignMatrix design(InferredFiring firing, Observations seen) {
        return firing.rig.isIdeal() ? seen.aimed : mixture(firing, seen, 1, stray, 1, fatigue, trial);
    }

    private static DesignMatrix mixture(
            InferredFiring firing,
            Observations seen,
            double ofAimed,
            double ofStray,
            double ofLight,
            double ofFatigue,
            double ofTrial) {
        return LitTrials.matrix(
                firing.lit,
                cell -> {
                    LitTrials lit = firing.lit[cell];
                    double caught = firing.direct.isSilent(cell) ? 0 : ofStray;
                    return Vectors.of(lit.count(), entry -> {
                        double mean = lit.light[entry] * firing.rested[cell][entry];
                        return (lit.drives[entry] > 0 ? ofAimed : caught)
                                * (ofLight * lit.light[entry]
                                        + ofFatigue * (mean - lit.light[entry])
                                        + ofTrial * (firing.fired[cell][entry] - mean));
                    });
                },
                seen.trialCount());
    }

    /** {@code residuals} are about {@code effects}, senders x responders, acting on this design. */
    public FiringTransmission learn(InferredFiring firing, TrialResiduals residuals, Matrix effects) {
        Observations seen = residuals.seen;
        double[] whitening = Vectors.of(seen.cellCount(), cell -> 1 / Math.sqrt(residuals.noise.variances[cell]));
        Matrix scaled = effects.copy().scaleColumns(whitening);
        // The last regressor is the effects' common scale, which the others would otherwise stand in for.
        Matrix[] slopes = Stream.of(
                        mixture(firing, seen, 0, 1, 1, fatigue, trial),
                        mixture(firing, seen, 1, stray, 0, 1, 0),
                        mixture(firing, seen, 1, stray, 0, 0, 1),
                        design(firing, seen))
                .map(part -> residuals.weights.whiten(centred(part.times(scaled), seen)))
                .toArray(Matrix[]::new);
        Matrix left = residuals.weights.whiten(residuals.values.copy()).scaleColumns(whitening);
        Matrix information = Matrix.of(
                slopes.length,
                slopes.length,
                (row, column) -> slopes[row].dot(slopes[column]) * (row == column ? 1 + 1e-9 : 1));
        Matrix covariance = Cholesky.of(information.addToDiagonal(1)).inverse();
        double[] steps = covariance.times(Vectors.of(slopes.length, part -> slopes[part].dot(left)));
        double[] now = {stray, fatigue, trial};
        double[] learnt = Vectors.of(now.length, part -> {
            double estimate = now[part] + steps[part];
            return estimate + 2 * Math.sqrt(covariance.get(part, part)) < NEARLY_WHOLE || now[part] < 1
                    ? Math.max(Math.min(estimate, 1), 0)
                    : 1;
        });
        return new FiringTransmission(learnt[0], learnt[1], learnt[2]);
    }

    /** About the mean of the trials with light, which the baseline takes. */
    private static Matrix centred(Matrix byTrial, Observations seen) {
        double[] lit = Vectors.of(byTrial.rows(), trial -> seen.isLit(trial) ? 1 : 0);
        byTrial.addToRows(-1 / Math.max(Vectors.sum(lit), 1), byTrial.transposeTimes(lit));
        return byTrial.scaleRows(lit);
    }
}
