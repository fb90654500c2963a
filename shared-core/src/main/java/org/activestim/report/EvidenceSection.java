package org.activestim.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.activestim.linalg.Vectors;
import org.activestim.results.FitChecks;
import org.activestim.results.FitResult;
import org.activestim.results.HeldOutTest;
import org.activestim.results.Spectrum;
import org.activestim.results.checks.SplitHalfCheck;

/** The controls: trials that the fit never saw, the list in two halves, and shuffled groups. */
final class EvidenceSection {
    private static final int MOST_POINTS = 300;

    private EvidenceSection() {}

    static void addTo(Page page, FitResult result, FitChecks checks) {
        Section section = page.section("Is the coupling real?");
        List<Figure> charts = new ArrayList<>();
        checks.heldOut().ifPresent(test -> {
            section.text(verdict(test));
            charts.add(prediction(test));
        });
        checks.splitHalf().ifPresent(check -> {
            section.text(
                    "Of the pairs that this half lists, the other half measured " + Numbers.count(check.pairCount())
                            + " again. They come out " + Numbers.percent(check.slope) + " as strong on average, and "
                            + Numbers.percent(check.agreement) + " agree within the two 95% intervals.");
            charts.add(halves(check));
        });
        int patterns = checks.spectrum().patternsAboveChance();
        section.text((checks.shuffledConnections().isPresent()
                        ? "With the groups dealt to the wrong trials, a control fit of the same model lists "
                                + Numbers.count(checks.shuffledConnections().getAsInt()) + " pairs, against "
                                + Numbers.count(result.connections().size()) + ". "
                        : "")
                + (patterns == 0
                        ? "In the spectrum, no pattern stands"
                        : patterns == 1
                                ? "In the spectrum, one pattern stands"
                                : "In the spectrum, " + patterns + " patterns stand")
                + " clear above the strongest that shuffled groups give.");
        charts.add(spectrum(checks.spectrum()));
        section.show(charts.toArray(new Figure[0]));
    }

    private static Chart halves(SplitHalfCheck check) {
        int count = Math.min(check.pairCount(), MOST_POINTS);
        double[] first = Vectors.of(count, at -> check.first[at * check.pairCount() / count]);

        return new Chart("The list in two halves", "Effect in the half that listed it", "In the other half")
                .points("Pairs", first, Vectors.of(count, at -> check.second[at * check.pairCount() / count]))
                .equality("Equal", first)
                .caption("A false pair lies near zero in the other half"
                        + (count < check.pairCount() ? ". A sample of " + count + " is shown." : "."));
    }

    private static String verdict(HeldOutTest test) {
        return "A separate fit, of half the trials, predicts the"
                + " untargeted cells' responses to " + Numbers.count(test.groupCount())
                + " groups of the other half with " + Numbers.percent(Math.abs(1 - test.errorRatio()))
                + (test.errorRatio() <= 1 ? " less" : " more")
                + " squared error than a model with drift and the other nuisances but no coupling"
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
        return new Chart("Prediction of held-out groups", "Predicted (standard deviations)", "Measured")
                .band("Measured", predicted, test.binnedResponses(), test.binnedStandardErrors())
                .line("No coupling", ends, new double[2])
                .reference("Perfect", ends, ends)
                .caption("Responses of untargeted cells, binned by their prediction: mean and standard error.");
    }
}
