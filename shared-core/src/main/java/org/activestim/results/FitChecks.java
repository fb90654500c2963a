package org.activestim.results;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.activestim.estimate.Connectivity;
import org.activestim.estimate.bayes.FitFindings;
import org.activestim.formats.json.Json;
import org.activestim.linalg.Matrix;
import org.activestim.recording.Verdict;
import org.activestim.results.checks.SplitHalfCheck;
import org.activestim.results.checks.VerdictRules;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/** The evidence on whether a fit can be believed. */
public final class FitChecks {
    private static final double CLEAR_SCORE = 1.96;
    private static final double FEW_RESPONDING = 0.2;

    private final Connectivity connectivity;
    private final Coverage coverage;
    private final Spectrum spectrum;
    private final @Nullable HeldOutTest heldOut;
    private @Nullable SplitHalfCheck splitHalf;
    private OptionalInt shuffledConnections = OptionalInt.empty();
    private @Nullable FitFindings findings;

    /** {@code heldOut} is null when there were too few groups to hold any out. */
    public FitChecks(Connectivity connectivity, Coverage coverage, Spectrum spectrum, @Nullable HeldOutTest heldOut) {
        this.connectivity = connectivity;
        this.coverage = coverage;
        this.spectrum = spectrum;
        this.heldOut = heldOut;
    }

    /** With the checks of the list, and what the default estimator found. */
    @Internal
    public FitChecks with(
            @Nullable SplitHalfCheck halves, OptionalInt listedWhenShuffled, @Nullable FitFindings found) {
        FitChecks checks = new FitChecks(connectivity, coverage, spectrum, heldOut);
        checks.splitHalf = halves;
        checks.shuffledConnections = listedWhenShuffled;
        checks.findings = found;
        return checks;
    }

    @Internal
    public Optional<SplitHalfCheck> splitHalf() {
        return Optional.ofNullable(splitHalf);
    }

    /** The length of the list when the groups are dealt to the wrong trials. */
    @Internal
    public OptionalInt shuffledConnections() {
        return shuffledConnections;
    }

    @Internal
    public Optional<FitFindings> findings() {
        return Optional.ofNullable(findings);
    }

    /** What these checks say of the fit and of this list from it. */
    @Internal
    public Verdict verdict(Connections list) {
        return new VerdictRules(this, connectivity, list).verdict();
    }

    /** The targets whose own response was measured. */
    @Internal
    public int measuredTargetCount() {
        return measuredTargets().length;
    }

    private int[] measuredTargets() {
        FitFindings found = findings;
        return Arrays.stream(coverage.recordedTargets())
                .filter(cell -> found == null || !Double.isNaN(found.successRates[cell]))
                .toArray();
    }

    public Coverage coverage() {
        return coverage;
    }

    public Spectrum spectrum() {
        return spectrum;
    }

    public Optional<HeldOutTest> heldOut() {
        return Optional.ofNullable(heldOut);
    }

    /** Of the targeted cells, those whose direct response has a 95% interval clear of zero. */
    public OptionalDouble respondingShare() {
        Matrix deviations = connectivity.uncertainty().orElse(null);
        if (deviations == null) {
            return OptionalDouble.empty();
        }
        return Arrays.stream(measuredTargets())
                .mapToDouble(cell ->
                        Math.abs(connectivity.effects().get(cell, cell)) > CLEAR_SCORE * deviations.get(cell, cell)
                                ? 1
                                : 0)
                .average();
    }

    /** What the fit itself gives cause to say; see also {@link Coverage#warnings}. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        double responding = respondingShare().orElse(1);
        if (responding < FEW_RESPONDING) {
            warnings.add((responding == 0 ? "None" : "Only " + (int) Math.ceil(100 * responding) + "%")
                    + " of the targeted cells respond clearly to their"
                    + " own stimulation. A cell that did not fire can show no connections.");
        }
        if (heldOut == null) {
            warnings.add("There are too few groups to test the fit on groups that it has not seen.");
        } else if (!heldOut.beatsNoCoupling()) {
            warnings.add("On groups that it has not seen, the fit predicts no better than a model with no coupling,"
                    + " within the noise. Treat the connections as unconfirmed; more trials may help.");
        }
        if (!connectivity.uncertainty().isPresent()) {
            warnings.add("This estimator gives no uncertainty, so no pair was tested and connections.csv is empty."
                    + " The default, estimator=bayes, lists connections.");
        }
        return warnings;
    }

    /** Adds the figures to a summary. */
    public void addTo(JsonObject summary) {
        summary.addProperty("distinctGroups", coverage.groupCount());
        summary.addProperty("blankTrials", coverage.blankCount());
        summary.addProperty("targetedCells", coverage.targetedCells().length);
        summary.addProperty("missingShare", coverage.missingShare());
        respondingShare().ifPresent(share -> summary.addProperty("respondingShare", share));
        if (heldOut != null) {
            summary.addProperty("heldOutGroups", heldOut.groupCount());
            summary.addProperty("heldOutErrorRatio", heldOut.errorRatio());
            summary.addProperty("heldOutErrorRatioStandardError", heldOut.errorRatioStandardError());
        }
        if (splitHalf != null) {
            summary.addProperty("splitHalfPairs", splitHalf.pairCount());
            summary.addProperty("splitHalfAgreement", splitHalf.agreement);
            summary.addProperty("splitHalfSlope", splitHalf.slope);
        }
        shuffledConnections.ifPresent(count -> summary.addProperty("shuffledConnections", count));
        summary.addProperty("patternsAboveChance", spectrum.patternsAboveChance());
        summary.add("spectrum", Json.array(spectrum.measured()));
        summary.add("shuffledSpectrum", Json.array(spectrum.shuffled()));
    }
}
