package org.activestim.report;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.activestim.dynamics.Roc;
import org.activestim.dynamics.Score;
import org.activestim.dynamics.Study;
import org.activestim.dynamics.TestedModel;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Vectors;

/** The sections that compare ranks and models, and say whether a linear, low-rank one is enough. */
final class ModelComparison {
    /** Errors closer than this share are called equal. */
    private static final double TIE = 0.02;
    /** Among low ranks the tie is finer, because all of the coupling may be worth only a few percent. */
    private static final double RANK_TIE = 0.002;

    private static final double SHORTEST_ROC_STEP = 0.01;

    private ModelComparison() {}

    static void addTo(Page page, Study study) {
        String windows = study.heldOutGroups() > 0
                ? "Every trial of " + study.heldOutGroups() + (study.heldOutGroups() == 1 ? " group" : " groups")
                        + " was kept from the fit, with 70 frames around it. Each model was given the first "
                        + study.model().order() + " frames of these " + study.heldOutWindows()
                        + " windows and the stimuli, and predicted the rest."
                : "The last fifth of the recording was kept from the fit. Each model was given its first "
                        + study.model().order() + " frames and the stimuli, and predicted the rest in one run.";
        page.section("Is a linear, low-rank model enough?")
                .text(verdict(study))
                .text(windows)
                .show(table(study))
                .text((study.shrinkage() > 0
                                ? "The low-rank models have their weak modes removed (shrinkage " + study.shrinkage()
                                        + "). "
                                : "")
                        + "MSE is the mean squared error. Indirect leaves out each cell for " + Score.DIRECT_FRAMES
                        + " frames after it was itself stimulated. AUROC is 0.5 by chance and 1 at best; a response is"
                        + " activity more than " + (int) Score.RESPONSE_DEVIATIONS
                        + " standard deviations above the cell's mean.")
                .show(roc(study, false), roc(study, true));
    }

    static void addRankChoice(Page page, Study study) {
        if (study.rankErrors().size() > 1) {
            double[] ranks = study.rankErrors().keySet().stream()
                    .mapToDouble(rank -> rank)
                    .toArray();
            double[] errors = study.rankErrors().values().stream()
                    .mapToDouble(error -> error)
                    .toArray();
            int chosen = study.model().rank().orElse(0);
            double margin = ranks[ranks.length - 1] / 100;
            page.section("Choosing the rank")
                    .show(
                            new Chart("Cross-validated error", "Rank of the coupling", "Mean squared error")
                                    .line("", ranks, errors)
                                    .shade(Math.max(0, chosen - margin), chosen + margin)
                                    .caption(
                                            "The stripe is the rank chosen. Errors are from further windows held out of the fitted frames. Rank 0 has no coupling between cells."));
        }
    }

    /** The model asked for, and beside it the uncoupled and full-rank models and the GRU. */
    static List<TestedModel> landmarks(Study study) {
        return study.compared().stream()
                .filter(model -> model == study.chosen() || model.rank().orElse(0) == 0)
                .sorted(Comparator.comparing(model -> model != study.chosen()))
                .collect(Collectors.toList());
    }

    private static String verdict(Study study) {
        Optional<TestedModel> low = lowestGoodRank(study);
        Optional<TestedModel> full =
                best(study, model -> model.isLinear() && !model.rank().isPresent());
        Optional<TestedModel> none = best(study, model -> model.rank().orElse(-1) == 0);
        TestedModel linear = best(study, TestedModel::isLinear).orElse(study.chosen());
        if (study.compared().stream().noneMatch(model -> model.score().varianceExplained() > 0)) {
            return "These data cannot say: no model predicts the held-out frames better than each cell's mean.";
        }
        StringBuilder words = new StringBuilder();
        if (none.isPresent() && low.isPresent() && error(none.get()) <= error(linear)) {
            words.append(
                    "No coupling between cells shows in these data: the model without any predicts best among the linear ones. ");
        } else if (low.isPresent() && full.isPresent()) {
            words.append(
                            error(low.get()) <= (1 + TIE) * error(full.get())
                                    ? "Low rank is enough: "
                                    : "The ranks tried are too low: ")
                    .append(against(low.get(), full.get(), "full rank"));
        }
        best(study, model -> !model.isLinear()).ifPresent(gru -> {
            boolean wins = error(gru) < (1 - TIE) * error(linear);
            words.append(wins ? "A linear model misses something: " : "The nonlinear model found nothing more: ")
                    .append(against(gru, linear, "the best linear model"))
                    .append(
                            wins
                                    ? ""
                                    : "It has " + study.settings().gruUnits()
                                            + " units; a larger one, trained for longer, may do better.");
        });
        return words.toString().trim();
    }

    private static Optional<TestedModel> lowestGoodRank(Study study) {
        Predicate<TestedModel> coupled = model -> model.rank().orElse(0) > 0;
        return best(study, coupled)
                .flatMap(best -> study.compared().stream()
                        .filter(coupled)
                        .filter(model -> error(model) <= (1 + RANK_TIE) * error(best))
                        .findFirst());
    }

    private static String against(TestedModel model, TestedModel other, String otherName) {
        double ratio = error(model) / error(other);
        String name = model.isLinear() ? model.name().toLowerCase(Locale.ROOT) : "the GRU";
        String size = Double.isFinite(ratio)
                ? Numbers.percent(Math.abs(ratio - 1)) + (ratio < 1 ? " less" : " more")
                : "far more";
        return name + " has " + size + " error than " + otherName + ". ";
    }

    private static Optional<TestedModel> best(Study study, Predicate<TestedModel> among) {
        return study.compared().stream().filter(among).min(Comparator.comparingDouble(ModelComparison::error));
    }

    private static double error(TestedModel model) {
        return model.score().meanSquaredError();
    }

    private static Table table(Study study) {
        Table table = new Table(
                "Prediction of held-out frames",
                "Model",
                "Variance predicted",
                "MSE",
                "MSE, indirect",
                "MSE, held-out groups' trials",
                "AUROC",
                "AUROC, indirect");
        for (TestedModel model : study.compared()) {
            Score score = model.score();
            table.row(
                    model.name()
                            + (model == study.chosen() ? " (saved)" : "")
                            + (model.growthPerFrame().orElse(0) < 1 ? "" : " (unstable)"),
                    score.varianceExplained() > 0
                            ? String.format(Locale.ROOT, "%.1f%%", 100 * score.varianceExplained())
                            : "none",
                    format("%.4g", score.meanSquaredError()),
                    format("%.4g", score.indirectError()),
                    format("%.4g", score.heldOutTrialError()),
                    format("%.3f", score.roc(false).area()),
                    format("%.3f", score.roc(true).area()));
        }
        return table;
    }

    private static String format(String pattern, double value) {
        return Double.isNaN(value)
                ? "\u2013"
                : Double.isInfinite(value) ? "runs away" : String.format(Locale.ROOT, pattern, value);
    }

    private static Chart roc(Study study, boolean indirect) {
        Chart chart = new Chart(
                indirect ? "Detecting indirect responses" : "Detecting all responses",
                "False-positive rate",
                "True-positive rate");
        for (TestedModel model : landmarks(study)) {
            Roc roc = model.score().roc(indirect);
            double[] xs = roc.falsePositiveRates();
            double[] ys = roc.truePositiveRates();
            int[] drawn = Indices.where(
                    xs.length,
                    point -> point == 0
                            || (int) ((xs[point] + ys[point]) / SHORTEST_ROC_STEP)
                                    != (int) ((xs[point - 1] + ys[point - 1]) / SHORTEST_ROC_STEP));
            chart.line(
                    model.name(),
                    Vectors.of(drawn.length, at -> xs[drawn[at]]),
                    Vectors.of(drawn.length, at -> ys[drawn[at]]));
        }
        return chart.reference("Chance", new double[] {0, 1}, new double[] {0, 1});
    }
}
