package org.activestim.results.checks;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.activestim.estimate.Connectivity;
import org.activestim.linalg.Matrix;
import org.activestim.recording.Verdict;
import org.activestim.results.Connection;
import org.activestim.results.Connections;
import org.activestim.results.FitChecks;
import org.activestim.results.HeldOutTest;
import org.activestim.task.Internal;

/** From a fit's checks to its verdict. Each rule names one way to be wrong; the first of the worst is the reason given. */
@Internal
public final class VerdictRules {
    /** Fewer pairs than this cannot fail the split-half check. */
    private static final int LEAST_PAIRS = 10;

    /** Two halves should agree on 95% of pairs; and with 5% false, the second should find 0.95 of the first's effects. */
    private static final double LEAST_AGREEMENT = 0.85;

    private static final double DOUBTFUL_SLOPE = 0.8;
    private static final double FAILED_SLOPE = 0.5;

    /** With this share of the responders bent, effects depend on the rest of the group. */
    private static final double MANY_SATURATING = 0.1;

    private final FitChecks checks;
    private final Connectivity fit;
    private final Connections list;

    public VerdictRules(FitChecks checks, Connectivity fit, Connections list) {
        this.checks = checks;
        this.fit = fit;
        this.list = list;
    }

    public Verdict verdict() {
        Verdict verdict = trust();
        for (Optional<Verdict> doubt : Arrays.asList(
                targets(),
                design(),
                shuffled(),
                splitHalf(),
                heldOut(),
                unseenStrayLight(),
                unsettled(),
                saturation(),
                untested())) {
            verdict = verdict.orWorse(doubt.orElse(verdict));
        }
        return verdict;
    }

    private Verdict trust() {
        return new Verdict(
                Verdict.Level.TRUST,
                "The fit predicts trials that it never saw"
                        + (checks.splitHalf().isPresent()
                                ? ", half of the trials confirm what the other half list,"
                                : ",")
                        + " and shuffled groups give next to no connections.",
                list.isEmpty()
                        ? "No single pair is certain enough to list yet: record more trials."
                        : "Use connections.csv. Its effects are total ones, so a pair in it need not share a synapse.");
    }

    private static Optional<Verdict> verdict(boolean applies, Verdict.Level level, String reason, String nextStep) {
        return applies ? Optional.of(new Verdict(level, reason, nextStep)) : Optional.empty();
    }

    private boolean predicts() {
        return checks.heldOut().map(HeldOutTest::beatsNoCoupling).orElse(false);
    }

    private Optional<Verdict> targets() {
        return verdict(
                checks.measuredTargetCount() >= LEAST_PAIRS
                        && checks.respondingShare().orElse(1) < 0.12
                        && !predicts(),
                Verdict.Level.REJECT,
                "The targets do not respond to their own stimulation, and the fit predicts nothing.",
                "Check that the light reached the cells, and that the groups and their order belong to these responses.");
    }

    private Optional<Verdict> design() {
        return verdict(
                checks.coverage().usualTrialsOfATarget() < 2,
                Verdict.Level.CAUTION,
                "Most targets were stimulated only once, so an effect cannot be told from a spontaneous event.",
                "Take the list as candidates, and stimulate each target at least five times.");
    }

    private Optional<Verdict> shuffled() {
        int made = checks.shuffledConnections().orElse(0);
        double allowed = 2 * list.falseDiscoveryRate() * list.size();
        return verdict(
                !list.isEmpty() && made > allowed + 2,
                made >= 0.5 * list.size() && !predicts() ? Verdict.Level.REJECT : Verdict.Level.CAUTION,
                "With the groups shuffled the fit still lists " + made + " pairs, against " + list.size()
                        + " with the right ones, so more of the list is false than it says.",
                "Look in the recording for movement, artefacts or changes of state, and record more trials of each cell.");
    }

    private Optional<Verdict> splitHalf() {
        return checks.splitHalf()
                .filter(check -> check.pairCount() >= LEAST_PAIRS)
                .flatMap(check -> {
                    double highest = check.slope + 2 * check.slopeError;
                    double agreeing = check.agreement
                            + 2 * Math.sqrt(LEAST_AGREEMENT * (1 - LEAST_AGREEMENT) / check.pairCount());
                    if (highest < DOUBTFUL_SLOPE) {
                        return verdict(
                                true,
                                highest < FAILED_SLOPE ? Verdict.Level.REJECT : Verdict.Level.CAUTION,
                                "The pairs that half of the trials list are only " + percent(Math.max(check.slope, 0))
                                        + " as strong in the other half, so many are false or overstated.",
                                "Do not rely on single pairs. Check for a change during the experiment, and stimulate new groups.");
                    }
                    return verdict(
                            agreeing < LEAST_AGREEMENT,
                            Verdict.Level.CAUTION,
                            "Two halves of the trials agree on only " + percent(check.agreement)
                                    + " of the listed effects, where 95% should, so the intervals are too narrow.",
                            "Rely on the strongest pairs and their signs. Smaller groups keep effects from depending on one another.");
                });
    }

    private Optional<Verdict> heldOut() {
        if (!checks.heldOut().isPresent()) {
            return verdict(
                    true,
                    Verdict.Level.CAUTION,
                    "There are too few groups to test the fit on groups that it has not seen.",
                    "Stimulate more groups, and different ones.");
        }
        HeldOutTest test = checks.heldOut().get();
        if (test.errorRatio() - 3 * test.errorRatioStandardError() > 1.02 && !list.isEmpty()) {
            return verdict(
                    true,
                    Verdict.Level.REJECT,
                    "On trials that it has not seen, the fit predicts clearly worse than a model with no coupling.",
                    "Check for a change during the experiment, and that the groups belong to these responses.");
        }
        return verdict(
                !predicts(),
                Verdict.Level.CAUTION,
                "On trials that it has not seen, the fit predicts no better than a model with no coupling"
                        + (list.isEmpty() ? ", and it lists no connection." : ", so its connections are unconfirmed."),
                "Record more trials. Until then, this shows neither that cells are connected nor that they are not.");
    }

    /** Stray light makes neighbours seem to drive each other, both ways and with a good part of a direct response. */
    private Optional<Verdict> unseenStrayLight() {
        Matrix effects = fit.effects();
        List<Connection> large = list.stream()
                .filter(pair -> Double.isNaN(pair.distancePixels())
                        && pair.effect() > 0.15 * Math.abs(effects.get(pair.responder(), pair.responder())))
                .collect(Collectors.toList());
        long mutual = large.stream()
                .filter(pair -> list.lists(pair.stimulated(), pair.responder())
                        && effects.get(pair.stimulated(), pair.responder()) > 0)
                .count();
        double byChance = list.size() / (double) Math.max(fit.rois().layout().pairCount(), 1);
        return verdict(
                mutual >= LEAST_PAIRS && mutual > (0.1 + 4 * byChance) * large.size(),
                Verdict.Level.CAUTION,
                "Many pairs seem to drive each other both ways, as stray light makes neighbours do, and without the cells' positions it cannot be allowed for.",
                "Give suite2p as well, so that the fit knows which cells are neighbours.");
    }

    private Optional<Verdict> unsettled() {
        return verdict(
                checks.findings().map(found -> !found.converged).orElse(false),
                Verdict.Level.CAUTION,
                "The fit did not settle, so its list and intervals are approximate.",
                "Add trials in which the cells are combined in new ways, and check for cells that are mostly missing.");
    }

    private Optional<Verdict> saturation() {
        int bent = checks.findings().map(found -> found.saturatingCells).orElse(0);
        return verdict(
                bent > MANY_SATURATING * fit.rois().layout().recordedCount(),
                Verdict.Level.CAUTION,
                "The list passes its checks, but effects do not simply add up here: each is a mean over the groups that were used, and may differ, or be absent, when its target is stimulated alone.",
                "Report the effects as those within such groups, and use predict for other groups. To learn a target's own effect, use smaller groups.");
    }

    private Optional<Verdict> untested() {
        return verdict(
                !fit.uncertainty().isPresent(),
                Verdict.Level.CAUTION,
                "This estimator gives no uncertainty, and allows for neither failures, stray light nor drift.",
                "For a list of connections, use the default, estimator=bayes.");
    }

    private static String percent(double share) {
        return Math.round(100 * share) + "%";
    }
}
