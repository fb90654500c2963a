package org.activestim.report;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.activestim.dynamics.ReplayCurves;

/** The page for a recording replayed in an active and a random order. */
public final class ReplayReport {
    private ReplayReport() {}

    public static Page of(ReplayCurves curves, String subtitle, Map<String, String> settings, List<String> warnings) {
        ReplayCurves.Pair average = curves.average();
        double[] trials = curves.trialCounts();
        int splits = curves.splits().size();
        Page page = new Page("Replay: active against random order", subtitle)
                .headline(Numbers.count(curves.groups()), "distinct groups")
                .headline(Numbers.count(splits), splits == 1 ? "split" : "splits")
                .headline(factor(average), "trials needed at random, against the active order")
                .warnings(warnings);
        page.section("On average")
                .text(
                        "A fifth of the groups is held out. The other trials are given to a linear model of order 1, either"
                                + " at random or with the most informative first, and it predicts the held-out trials from their"
                                + " first frame. Both orders end with the same trials, and the active one can choose only among"
                                + " the recorded groups, so a live experiment may gain more.")
                .show(
                        chart("Mean over the splits")
                                .band("Active", trials, average.activeErrors(), curves.standardErrors(true))
                                .band("Random", trials, average.randomErrors(), curves.standardErrors(false))
                                .caption("Bands are standard errors over the splits."),
                        new Table(
                                        "Active against random",
                                        "Split",
                                        "Error, active over random",
                                        "Trials, random over active")
                                .row(row("Average", average))
                                .row(row("Best", curves.best()))
                                .row(row("Worst", curves.worst())))
                .text(
                        "The error ratio is averaged along the curves. Trials are those needed for the error that the random"
                                + " order has with half of them.");
        page.section("The best and the worst split")
                .show(split("Best", trials, curves.best()), split("Worst", trials, curves.worst()));
        page.section("How this was made").show(Table.of("Settings", settings));
        return page;
    }

    private static Chart split(String title, double[] trials, ReplayCurves.Pair pair) {
        return chart(title).line("Active", trials, pair.activeErrors()).line("Random", trials, pair.randomErrors());
    }

    private static Chart chart(String title) {
        return new Chart(title, "Trials", "Mean squared error");
    }

    private static String[] row(String name, ReplayCurves.Pair pair) {
        return new String[] {
            name,
            Double.isFinite(pair.errorRatio()) ? String.format(Locale.ROOT, "%.3f", pair.errorRatio()) : "\u2013",
            factor(pair)
        };
    }

    private static String factor(ReplayCurves.Pair pair) {
        return Double.isNaN(pair.trialsSaved())
                ? "\u2013"
                : String.format(Locale.ROOT, "%.2f\u00d7", pair.trialsSaved());
    }
}
