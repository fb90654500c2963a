package org.activestim.estimate.bayes;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.activestim.estimate.Connectivity;
import org.activestim.estimate.bayes.data.DistanceRings;
import org.activestim.estimate.bayes.data.ModelTerm;
import org.activestim.estimate.bayes.data.NoiseCovariance;
import org.activestim.estimate.bayes.data.Observations;
import org.activestim.estimate.bayes.data.TrialResiduals;
import org.activestim.estimate.bayes.firing.InferredFiring;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Trials;
import org.activestim.task.Progress;

/** Small simulated experiments and the measures taken of their fits. */
public final class Experiments {
    private Experiments() {}

    public static List<Stimulus> randomGroups(int count, int cells, int size, Random random) {
        return IntStream.range(0, count)
                .mapToObj(trial ->
                        Stimulus.of(random.ints(0, cells).distinct().limit(size).toArray()))
                .toList();
    }

    public static Posterior fit(Trials trials) {
        return new BayesEstimator().fit(trials, Progress.SILENT);
    }

    static Observations observe(Trials trials) {
        return new Observations(trials, trial -> true, new DistanceRings(trials.rois()));
    }

    /** What one term leaves of the responses, under noise of variance 1. */
    static TrialResiduals residuals(Observations seen, ModelTerm<TrialResiduals> term, double misfitRatio) {
        NoiseCovariance noise = NoiseCovariance.privateOnly(Vectors.filled(seen.cellCount(), 1));
        TrialResiduals residuals = new TrialResiduals(
                seen,
                new Matrix(seen.trialCount(), seen.cellCount()),
                InferredFiring.start(seen).weights(noise),
                noise,
                misfitRatio);
        residuals.takeOut(term);
        return residuals;
    }

    static Trials withResponses(Trials trials, Matrix.Entries responses) {
        return new Trials(trials.rois(), trials.stimuli(), Matrix.of(trials.count(), trials.cellCount(), responses));
    }

    /** The share of 95% intervals off the diagonal that hold the truth. */
    static double coverage(Connectivity fit, Matrix truth) {
        int cells = truth.rows();
        return IntStream.range(0, cells)
                .mapToDouble(row -> coverage(fit, truth, row))
                .average()
                .orElseThrow();
    }

    static double coverage(Connectivity fit, Matrix truth, int responder) {
        Matrix sd = fit.uncertainty().orElseThrow();
        return IntStream.range(0, truth.rows())
                .filter(sender -> sender != responder)
                .mapToDouble(sender -> Math.abs(fit.effects().get(responder, sender) - truth.get(responder, sender))
                                <= 1.96 * sd.get(responder, sender)
                        ? 1
                        : 0)
                .average()
                .orElseThrow();
    }
}
