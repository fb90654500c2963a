package org.activestim.workflow.compare;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import org.activestim.formats.json.Json;
import org.activestim.formats.output.OutputFolder;
import org.activestim.formats.text.CsvWriter;
import org.activestim.formats.text.TextFile;
import org.activestim.report.ComparisonSection;
import org.activestim.report.HeatMap;
import org.activestim.report.Numbers;
import org.activestim.report.Page;
import org.activestim.report.Table;
import org.activestim.simulate.Cortex;
import org.activestim.simulate.LearningCurve;

/** The files of a comparison. Their names differ from a fit's, so both can share a folder. */
final class ComparisonFiles {
    static final String CURVES = "curves.csv";

    private static final String SAVINGS = "savings.csv";
    private static final String SUMMARY = "comparison.json";

    private ComparisonFiles() {}

    static void write(
            CompareSettings settings,
            Cortex cortex,
            List<LearningCurve> curves,
            List<String> warnings,
            OutputFolder out) {
        writeCurves(curves, out.file(CURVES));
        writeSavings(curves, out.file(SAVINGS));
        JsonObject summary = Json.versioned("activestim-comparison", 1);
        summary.addProperty("cells", cortex.cellCount());
        summary.add("warnings", Json.array(warnings));
        JsonObject lists = new JsonObject();
        for (LearningCurve curve : curves) {
            if (!Double.isNaN(curve.connectionsFound())) {
                JsonObject list = new JsonObject();
                list.addProperty("found", curve.connectionsFound());
                list.addProperty("falseShare", curve.falseShare());
                lists.add(curve.name(), list);
            }
        }
        summary.add("connections", lists);
        summary.add("settings", Json.object(settings.keys()));
        Json.write(out.file(SUMMARY), summary);
        TextFile.write(
                out.file(Compare.REPORT),
                page(settings, cortex, curves).warnings(warnings).html());
    }

    private static void writeCurves(List<LearningCurve> curves, Path file) {
        try (CsvWriter csv = new CsvWriter(file, "policy", "trials", "error", "standard_error")) {
            for (LearningCurve curve : curves) {
                double[] trials = curve.trialCounts();
                for (int point = 0; point < trials.length; point++) {
                    csv.row(
                            curve.name(),
                            (int) trials[point],
                            curve.meanErrors()[point],
                            curve.standardErrors()[point]);
                }
            }
        }
    }

    private static void writeSavings(List<LearningCurve> curves, Path file) {
        try (CsvWriter csv = new CsvWriter(
                file, "policy", "baseline", "error", "trials", "baseline_trials", "times_fewer", "standard_error")) {
            for (int index = 0; index < curves.size(); index++) {
                LearningCurve curve = curves.get(index);
                for (LearningCurve baseline : curves.subList(index + 1, curves.size())) {
                    curve.savingOver(baseline)
                            .ifPresent(saving -> csv.row(
                                    curve.name(),
                                    baseline.name(),
                                    saving.error(),
                                    Math.round(saving.trials()),
                                    Math.round(saving.baselineTrials()),
                                    saving.factor(),
                                    saving.factorStandardError()));
                }
            }
        }
    }

    private static Page page(CompareSettings settings, Cortex cortex, List<LearningCurve> curves) {
        String simulator =
                settings.savedSimulator == null ? "the built-in " + settings.family.key() + " circuit" : "a saved fit";
        Page page = new Page("Policies compared", "Simulated experiments on " + simulator)
                .headline(Numbers.count(cortex.cellCount()), "cells")
                .headline(Numbers.count(settings.count), "trials")
                .headline(Numbers.count(settings.repeats), settings.repeats == 1 ? "repeat" : "repeats");
        LearningCurve last = curves.get(curves.size() - 1);
        curves.get(0)
                .savingOver(last)
                .filter(saving -> curves.size() > 1)
                .ifPresent(saving -> page.headline(
                        Numbers.brief(saving.factor()) + "×",
                        "as many trials with " + last.name() + " as with "
                                + curves.get(0).name()));
        ComparisonSection.addTo(page, curves);
        page.section("The simulator")
                .show(
                        HeatMap.ofEffects("True connectivity", cortex.rois(), cortex.truth())
                                .unit("Effect"),
                        Table.of("Settings", settings.keys()));
        return page;
    }
}
