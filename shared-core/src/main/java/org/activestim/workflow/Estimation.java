package org.activestim.workflow;

import com.google.gson.JsonObject;
import java.util.LinkedHashMap;
import java.util.Map;
import org.activestim.estimate.Connectivity;
import org.activestim.estimate.Estimator;
import org.activestim.estimate.LeastSquaresEstimator;
import org.activestim.estimate.NuclearEstimator;
import org.activestim.estimate.bayes.BayesEstimator;
import org.activestim.estimate.bayes.FitFindings;
import org.activestim.estimate.bayes.Posterior;
import org.activestim.recording.Trials;
import org.activestim.report.Numbers;
import org.activestim.task.Progress;
import org.jspecify.annotations.Nullable;

/** One run of the chosen estimator on all the trials, with what it found out on the way. */
final class Estimation {
    final Connectivity connectivity;
    /** The same estimator with its radius or ridge fixed, so that the held-out test costs one plain fit. */
    final Estimator settled;

    /** Of the default estimator alone. */
    @Nullable
    Posterior posterior;

    @Nullable
    FitFindings found;

    final Map<String, String> settings = new LinkedHashMap<>();
    final Map<String, String> findings = new LinkedHashMap<>();
    final JsonObject figures = new JsonObject();

    private Estimation(String name, Connectivity connectivity, Estimator settled) {
        this.connectivity = connectivity;
        this.settled = settled;
        settings.put("estimator", name);
        figures.addProperty("estimator", name);
    }

    static Estimation of(FitSettings settings, Trials trials, Progress progress) {
        switch (settings.estimator) {
            case NUCLEAR:
            case NUCLEAR_ALL:
                return nuclear(settings, trials, progress);
            case LEAST_SQUARES:
                return leastSquares(settings, trials, progress);
            default:
                return bayes(trials, progress);
        }
    }

    private static Estimation bayes(Trials trials, Progress progress) {
        BayesEstimator estimator = new BayesEstimator();
        Posterior posterior = estimator.fit(trials, progress);
        Estimation estimation = new Estimation("bayes", posterior.connectivity(), estimator);
        estimation.posterior = posterior;
        estimation.describe(posterior.findings());
        estimation.figures.addProperty("rank", posterior.rank());
        estimation.figures.addProperty("sharedNoiseFactors", posterior.sharedNoiseFactors());
        estimation.figures.addProperty("expectedError", posterior.expectedError());
        estimation.figures.addProperty("converged", posterior.converged());
        estimation.findings.put("Patterns of coupling", Integer.toString(posterior.rank()));
        estimation.findings.put("Patterns of shared noise", Integer.toString(posterior.sharedNoiseFactors()));
        estimation.findings.put(
                "Expected error",
                Numbers.percent(posterior.expectedError()) + " of the coupling, by the model's own account");
        estimation.findings.put("Converged", posterior.converged() ? "yes" : "no");
        return estimation;
    }

    private void describe(FitFindings learnt) {
        found = learnt;
        Map<String, Double> measured = new LinkedHashMap<>();
        measured.put("reachPixels", learnt.reachPixels);
        measured.put("fatigueLoss", learnt.fatigueLoss);
        measured.put("recoveryTrials", learnt.recoveryTrials);
        measured.put("recoverySeconds", learnt.recoverySeconds);
        measured.put("misfitRatio", learnt.misfitRatio);
        measured.forEach((key, value) -> figures.addProperty(key, Double.isNaN(value) ? null : value));
        figures.addProperty("saturatingCells", learnt.saturatingCells);
        double[] shares = learnt.effectShares;
        findings.put(
                "Parts of the coupling",
                Numbers.percent(shares[1]) + " single pairs, " + Numbers.percent(shares[0]) + " patterns, "
                        + Numbers.percent(shares[2]) + " faint effects, " + Numbers.percent(shares[3]) + " distance");
    }

    private static Estimation nuclear(FitSettings settings, Trials trials, Progress progress) {
        // A radius for a trials file poses exactly the paper's problem, which has no offset.
        boolean offset = settings.radius == null || settings.inputs.trials.isEmpty();
        boolean all = settings.estimator == FitSettings.Method.NUCLEAR_ALL;
        NuclearEstimator.Fit fit =
                NuclearEstimator.of(settings.radius, offset, all).fit(trials, progress);
        return new Estimation(
                        all ? "nuclearall" : "nuclear",
                        fit.connectivity(),
                        NuclearEstimator.of(fit.radius(), offset, all))
                .tuned("radius", fit.radius(), settings.radius == null);
    }

    private static Estimation leastSquares(FitSettings settings, Trials trials, Progress progress) {
        LeastSquaresEstimator.Fit fit = (settings.ridge == null
                        ? LeastSquaresEstimator.crossValidated(true)
                        : LeastSquaresEstimator.withRidge(settings.ridge, true))
                .fit(trials, progress);
        return new Estimation("leastsquares", fit.connectivity(), LeastSquaresEstimator.withRidge(fit.ridge(), true))
                .tuned("ridge", fit.ridge(), settings.ridge == null);
    }

    private Estimation tuned(String key, double value, boolean crossValidated) {
        figures.addProperty(key, value);
        settings.put(key, crossValidated ? Numbers.brief(value) + " (by cross-validation)" : Double.toString(value));
        return this;
    }
}
