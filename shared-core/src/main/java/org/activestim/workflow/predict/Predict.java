package org.activestim.workflow.predict;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.activestim.dynamics.ArModel;
import org.activestim.dynamics.PulseResponse;
import org.activestim.dynamics.SavedModel;
import org.activestim.formats.npy.NpyData;
import org.activestim.formats.output.OutputFolder;
import org.activestim.formats.text.CsvWriter;
import org.activestim.formats.text.TextFile;
import org.activestim.linalg.Matrix;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.report.PredictionReport;
import org.activestim.task.Heap;
import org.activestim.task.Progress;
import org.activestim.workflow.design.GroupList;
import org.activestim.workflow.design.RoiList;

/** From a saved model to every cell's response to chosen groups: over time for dynamics, and summed for a fit. */
public final class Predict {
    /** Its files have names of their own, so that they can lie beside the model's. */
    public static final String REPORT = "responses.html";

    private static final String ARRAY = "responses.npy";
    private static final String TABLE = "responses.csv";

    private Predict() {}

    /**
     * Writes the results into {@code folder}, and returns each group's response: as in {@link PulseResponse#overTime}, or
     * for a fit as a single row.
     */
    public static List<Matrix> run(PredictSettings settings, Path folder, boolean overwrite, Progress progress) {
        try (OutputFolder out = OutputFolder.open(folder, overwrite, ARRAY, TABLE, REPORT)) {
            out.protectAll(settings.model, settings.groups);
            if (FitPrediction.isFit(settings.model)) {
                FitPrediction prediction = new FitPrediction(settings, progress);
                NpyData.of(prediction.responses).save(out.file(ARRAY));
                prediction.writeTable(out.file(TABLE));
                TextFile.write(
                        out.file(REPORT),
                        prediction.page("From the fit " + settings.model).html());
                out.commit(progress);
                return IntStream.range(0, prediction.responses.rows())
                        .mapToObj(group -> prediction.responses.rowRange(group, group + 1))
                        .collect(Collectors.toList());
            }
            SavedModel saved = SavedModel.read(settings.model);
            ArModel model = saved.model();
            Map<String, Stimulus> groups = groups(settings, model.rois());
            Heap.require(
                    "Predicting " + groups.size() + " groups",
                    8.0 * groups.size() * settings.frames * model.rois().size());
            List<String> warnings = warnings(model, groups, progress);
            warnings.forEach(progress::warn);
            List<Matrix> responses = new ArrayList<>();
            for (Stimulus group : groups.values()) {
                Progress inner = progress.within("Predicting", responses.size() / (double) groups.size());
                responses.add(PulseResponse.overTime(model, group, settings.frames, inner));
            }
            NpyData.of(responses).save(out.file(ARRAY));
            writeTable(saved, new ArrayList<>(groups.keySet()), responses, out.file(TABLE), progress);
            TextFile.write(
                    out.file(REPORT),
                    PredictionReport.of(
                                    model,
                                    groups,
                                    responses,
                                    saved.frameRateHertz(),
                                    "From the model " + settings.model,
                                    warnings)
                            .html());
            out.commit(progress);
            return responses;
        }
    }

    /** By name; a file's blank and repeated groups are left out. */
    private static Map<String, Stimulus> groups(PredictSettings settings, Rois rois) {
        if (settings.groups == null) {
            return Collections.singletonMap("0", Stimulus.of(RoiList.cells("rois", settings.rois, rois)));
        }
        GroupList list = GroupList.read(settings.groups, rois);
        Map<String, Stimulus> named = new LinkedHashMap<>();
        list.everyEntry().forEach(group -> named.put(list.nameOf(group), group));
        return named;
    }

    private static List<String> warnings(ArModel model, Map<String, Stimulus> groups, Progress progress) {
        List<String> warnings = new ArrayList<>();
        if (!model.isStable(progress)) {
            warnings.add("The model is unstable: its responses grow without end, so trust only their first frames.");
        }
        int[] untried = Stimulus.cellsOf(groups.values())
                .filter(cell -> !model.knowsEffectOf(cell))
                .map(cell -> model.rois().get(cell).number())
                .toArray();
        if (untried.length > 0) {
            warnings.add("The model never saw these ROIs stimulated, so it predicts no effect from them: "
                    + Arrays.toString(untried) + ".");
        }
        return warnings;
    }

    private static void writeTable(
            SavedModel saved, List<String> names, List<Matrix> responses, Path file, Progress progress) {

        double rate = saved.frameRateHertz().orElse(Double.NaN);
        try (CsvWriter csv = table(file, saved.model().rois(), "group", "frame", "seconds")) {
            for (int group = 0; group < names.size(); group++) {
                Matrix response = responses.get(group);
                for (int frame = 0; frame < response.rows(); frame++) {
                    progress.step("Writing the results", group / (double) names.size());
                    csv.row(Arrays.asList(names.get(group), frame, frame / rate), response.row(frame));
                }
            }
        }
    }

    /** These columns, and then one for each recorded cell. */
    static CsvWriter table(Path file, Rois rois, String... first) {
        Stream<String> cells = Arrays.stream(rois.recorded().numbers()).mapToObj(number -> "roi_" + number);
        return new CsvWriter(file, Stream.concat(Stream.of(first), cells).toArray(String[]::new));
    }
}
