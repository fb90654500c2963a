package org.activestim.report;

import java.util.Arrays;
import org.activestim.linalg.Vectors;
import org.activestim.results.FitChecks;
import org.activestim.results.HeldOutTest;
import org.activestim.results.Spectrum;

/** The two controls: shuffled trials, and groups that the fit never saw. */
final class EvidenceSection {
    private EvidenceSection() {}

    static void addTo(Page page, FitChecks checks) {
        int patterns = checks.spectrum().patternsAboveChance();
        Section section = page.section("Is the coupling real?")
                .text((patterns == 0
                                ? "No pattern stands"
                                : patterns == 1 ? "One pattern stands" : patterns + " patterns stand")
                        + " clear above the strongest that appears when the groups are shuffled among the trials. "
                        + checks.heldOut().map(EvidenceSection::verdict).orElse(""));
        Chart spectrum = spectrum(checks.spectrum());
        if (checks.heldOut().isPresent()) {
            section.show(spectrum, prediction(checks.heldOut().get()));
        } else {
            section.show(spectrum);
        }
    }

    private static String verdict(HeldOutTest test) {
        return "A separate fit, made without " + Numbers.count(test.groupCount()) + " of the groups, predicts the"
                + " untargeted cells' responses to them with " + Numbers.percent(Math.abs(1 - test.errorRatio()))
                + (test.errorRatio() <= 1 ? " less" : " more") + " squared error than a model with no coupling"
                + (test.groupCount() > 1
                        ? " (standard error " + Numbers.percent(test.errorRatioStandardError()) + ")"
                        : "")
                + ". Single trials are noisy, so even a perfect fit leaves most of the error.";
    }

    private static Chart spectrum(Spectrum spectrum) {
        double[] ranks = Vectors.of(spectrum.measured().length, rank -> rank + 1);
        return new Chart("Spectrum against a shuffled control", "Pattern, strongest first", "Singular value")
                .points("Measured", ranks, spectrum.measured())
                .reference("Shuffled", ranks, spectrum.shuffled())
                .caption("From the stimulus-triggered average, with no model and no direct responses. Activity that"
                        + " cells share raises the control too, so weaker patterns may also be real.");
    }

    private static Chart prediction(HeldOutTest test) {
        double[] predicted = test.binnedPredictions();
        double[] ends = {
            Arrays.stream(predicted).filter(Double::isFinite).min().orElse(0),
            Arrays.stream(predicted).filter(Double::isFinite).max().orElse(0)
        };
        return new Chart(
                        "Prediction of held-out groups",
                        "Predicted (standard deviations from the cell's mean)",
                        "Measured")
                .band("Measured", predicted, test.binnedResponses(), test.binnedStandardErrors())
                .line("No coupling", ends, new double[2])
                .reference("Perfect", ends, ends)
                .caption("Responses of untargeted cells, binned by their prediction: mean and standard error.");
    }
}
