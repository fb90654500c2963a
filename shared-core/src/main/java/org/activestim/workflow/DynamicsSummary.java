package org.activestim.workflow;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.activestim.dynamics.Score;
import org.activestim.dynamics.Study;
import org.activestim.dynamics.TestedModel;
import org.activestim.formats.output.OutputFolder;
import org.activestim.formats.text.CsvWriter;

/** A study's figures, for programs. */
final class DynamicsSummary {
    private DynamicsSummary() {}

    static JsonObject figures(Study study) {
        JsonObject figures = new JsonObject();
        figures.addProperty("frames", study.traces().frameCount());
        figures.addProperty("trials", study.traces().onsets().length);
        figures.addProperty("fittedFrames", study.fittedFrames());
        figures.addProperty("heldOutFrames", study.heldOutFrames());
        figures.addProperty("heldOutGroups", study.heldOutGroups());
        figures.addProperty("order", study.model().order());
        figures.addProperty("shrinkage", study.shrinkage());
        describe(study.chosen(), !study.compared().isEmpty(), figures);
        JsonArray models = new JsonArray();
        study.compared().forEach(model -> models.add(describe(model, true, new JsonObject())));
        figures.add("models", models);
        JsonObject ranks = new JsonObject();
        study.rankErrors().forEach((rank, error) -> ranks.addProperty(rank.toString(), error));
        figures.add("crossValidatedMse", ranks);
        return figures;
    }

    /** Each cell's held-out error under each model, when frames were held out. */
    static void writeCellErrors(Study study, OutputFolder out) {
        if (study.compared().isEmpty()) {
            return;
        }
        List<double[]> errors = study.compared().stream()
                .map(model -> model.score().cellErrors())
                .collect(Collectors.toList());
        String[] header = Stream.concat(
                        Stream.of("roi"), study.compared().stream().map(TestedModel::name))
                .toArray(String[]::new);
        int[] numbers = study.traces().rois().numbers();
        try (CsvWriter csv = new CsvWriter(out.file("cell-errors.csv"), header)) {
            for (int index = 0; index < numbers.length; index++) {
                int cell = index;
                csv.row(Stream.concat(Stream.of(numbers[cell]), errors.stream().map(each -> each[cell]))
                        .toArray());
            }
        }
    }

    private static JsonObject describe(TestedModel model, boolean scored, JsonObject figures) {
        figures.addProperty("model", model.name());
        if (model.rank().isPresent()) {
            figures.addProperty("rank", model.rank().getAsInt());
        } else if (model.isLinear()) {
            figures.addProperty("rank", "full");
        }
        model.growthPerFrame().ifPresent(growth -> {
            figures.addProperty("spectralRadius", growth);
            figures.addProperty("stable", growth < 1);
        });
        if (scored) {
            Score score = model.score();
            figures.addProperty("mse", score.meanSquaredError());
            figures.addProperty("mseIndirect", score.indirectError());
            figures.addProperty("mseHeldOutTrials", score.heldOutTrialError());
            figures.addProperty("varianceExplained", score.varianceExplained());
            figures.addProperty("auroc", score.roc(false).area());
            figures.addProperty("aurocIndirect", score.roc(true).area());
            figures.addProperty(
                    "aurocSharedThreshold", score.sharedThresholdRoc(false).area());
            figures.addProperty(
                    "aurocSharedThresholdIndirect",
                    score.sharedThresholdRoc(true).area());
        }
        return figures;
    }
}
