package org.activestim.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.activestim.estimate.bayes.FitFindings;
import org.activestim.linalg.Vectors;
import org.activestim.recording.RoiNumbers;
import org.activestim.recording.Stimulus;
import org.activestim.recording.TrialUnits;
import org.activestim.recording.Trials;
import org.activestim.recording.Verdict;
import org.activestim.results.Connection;
import org.activestim.results.Coverage;
import org.activestim.results.FitChecks;
import org.activestim.results.FitResult;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/** What a fit did, in words for a paper. It says only what this run did and found. */
@Internal
public final class MethodsParagraph {
    private final FitResult result;
    private final FitChecks checks;
    private final List<String> sentences = new ArrayList<>();

    private MethodsParagraph(FitResult result, FitChecks checks) {
        this.result = result;
        this.checks = checks;
    }

    /** {@code version} is null where the jar does not say. */
    public static void addTo(Page page, FitResult result, FitChecks checks, @Nullable String version) {
        MethodsParagraph paragraph = new MethodsParagraph(result, checks);
        result.trials().ifPresent(paragraph::describeTrials);
        paragraph.describeEstimator(version == null ? "ActiveStim" : "ActiveStim " + version);
        checks.findings().ifPresent(paragraph::describeCorrections);
        paragraph.describeList();
        paragraph.describeChecks();
        page.section("Methods, for a paper").text(String.join(" ", paragraph.sentences));
    }

    private void describeTrials(Trials trials) {
        Coverage coverage = checks.coverage();
        double size = Vectors.median(trials.stimuli().stream()
                .filter(group -> !group.isBlank())
                .mapToDouble(Stimulus::size)
                .toArray());
        sentences.add("We analysed " + Numbers.count(trials.count()) + " trials ("
                + Numbers.count(coverage.blankCount()) + " of them blank) of " + Numbers.count(coverage.groupCount())
                + " distinct groups, of median size " + Numbers.brief(size) + ", drawn from "
                + Numbers.count(coverage.targetedCells().length) + " targets, and the responses of "
                + Numbers.count(result.rois().layout().recordedCount()) + " cells.");
        describeOmission(FitResult.OMITTED_ROIS, "cell");
        describeOmission(FitResult.OMITTED_TRIALS, "trial");
        TrialUnits units = trials.units();
        if (units.neuropilCoefficient() > 0) {
            sentences.add("Neuropil, where it was recorded, was subtracted with a coefficient of "
                    + Numbers.brief(units.neuropilCoefficient()) + ".");
        }
        if (!units.response().isEmpty() && units.windowFrames() > 0) {
            sentences.add(
                    "Each response was measured on \u0394F/F in a window of " + Numbers.brief(units.windowFrames())
                            + " frames"
                            + (units.frameRateHertz() > 0 ? " at " + Numbers.brief(units.frameRateHertz()) + " Hz" : "")
                            + (units.response().equals("weighted")
                                    ? ", with weights matched to the mean time course and blind to the previous trial's tail."
                                    : " (method \"" + units.response() + "\")."));
        }
    }

    private void describeOmission(String key, String noun) {
        int count = RoiNumbers.parse(key, result.settings().getOrDefault(key, "")).length;
        if (count > 0) {
            sentences.add("We chose to leave out " + count + " " + noun + (count == 1 ? "." : "s."));
        }
    }

    private void describeEstimator(String program) {
        String estimator = result.settings().getOrDefault("estimator", "bayes");
        String method = estimator.startsWith("nuclear")
                ? "by least squares with "
                        + (estimator.equals("nuclear")
                                ? "free direct responses and the nuclear norm of the remaining coupling"
                                : "the nuclear norm of the whole matrix")
                        + " at most " + result.settings().get("radius") + ", after Wagenmaker, Mi et al. (NeurIPS 2024)"
                : estimator.equals("leastsquares")
                        ? "by least squares with a ridge penalty of "
                                + result.settings().get("ridge")
                        : "by Bayesian regression with sparse connections, low-rank patterns and shared noise,"
                                + " whose priors were learnt from the data";
        sentences.add("The effect of stimulating each target on each cell was estimated with " + program + ", " + method
                + ".");
    }

    private void describeCorrections(FitFindings found) {
        List<String> parts = new ArrayList<>();
        parts.add("slow changes of the baseline");
        result.trials()
                .map(trials -> trials.context().covariateNames())
                .filter(names -> !names.isEmpty())
                .ifPresent(names -> parts.add("covariates (" + String.join(", ", names) + ")"));
        double[] rates =
                Arrays.stream(found.successRates).filter(Double::isFinite).toArray();
        if (Arrays.stream(rates).anyMatch(rate -> rate > 0) && Vectors.mean(rates) < 0.95) {
            parts.add("targets that failed to fire (mean success rate " + Numbers.percent(Vectors.mean(rates)) + ")");
        }
        if (found.reachPixels > 0) {
            parts.add("stray light (a tenth of a target's response at " + length(found.reachPixels) + ")");
        }
        if (found.fatigueLoss > 0) {
            parts.add("fatigue (a loss of " + Numbers.percent(found.fatigueLoss) + " after a pulse)");
        }
        if (found.saturatingCells > 0) {
            parts.add("saturation (in " + Numbers.count(found.saturatingCells) + " of the cells)");
        }
        if (found.heavyTails) {
            parts.add("large spontaneous events");
        }
        String last = parts.remove(parts.size() - 1);
        sentences.add(
                "The model allowed for " + (parts.isEmpty() ? "" : String.join(", ", parts) + " and ") + last + ".");
    }

    private void describeList() {
        if (!result.connectivity().probabilities().isPresent()) {
            return;
        }
        sentences.add("Pairs were ranked by their posterior probability of connection, and "
                + Numbers.count(result.connections().size()) + " were listed at a false-discovery rate of "
                + Numbers.percent(result.connections().falseDiscoveryRate()) + ".");
        long near = result.connections().stream()
                .filter(Connection::mayBeStrayLight)
                .count();
        if (near > 0) {
            sentences.add("Of these, " + Numbers.count(near) + " lay within "
                    + length(result.connections().strayLightPixels()) + " and were flagged as possible stray light.");
        }
        sentences.add("Effects are total effects, and need not be monosynaptic.");
    }

    private void describeChecks() {
        checks.heldOut()
                .ifPresent(test -> sentences.add("On " + Numbers.count(test.groupCount())
                        + " held-out groups, the squared error was " + Numbers.brief(test.errorRatio())
                        + " times that of a model with no coupling."));
        checks.shuffledConnections()
                .ifPresent(count -> sentences.add(
                        "A control fit with shuffled groups listed " + Numbers.count(count) + " of the pairs."));
        result.verdict()
                .filter(verdict -> verdict.level() != Verdict.Level.TRUST)
                .ifPresent(verdict -> sentences.add(
                        "The program's own verdict was \"" + verdict.level().word() + "\". " + verdict.reason()));
    }

    private String length(double pixels) {
        double scale = result.field().micronsPerPixel().orElse(Double.NaN);
        return Double.isNaN(scale) ? Numbers.brief(pixels) + " pixels" : Numbers.brief(scale * pixels) + " \u00b5m";
    }
}
