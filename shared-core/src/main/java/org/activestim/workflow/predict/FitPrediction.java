package org.activestim.workflow.predict;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.estimate.bayes.ResponseModel;
import org.activestim.formats.text.CsvWriter;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.MatrixLayout;
import org.activestim.recording.RoiNumbers;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Trials;
import org.activestim.recording.Verdict;
import org.activestim.report.Numbers;
import org.activestim.report.Page;
import org.activestim.report.Table;
import org.activestim.results.Coverage;
import org.activestim.results.FitResult;
import org.activestim.results.ResultFolder;
import org.activestim.task.Heap;
import org.activestim.task.Progress;
import org.activestim.workflow.design.GroupList;

/** From the folder of a fit to each recorded cell's mean response to chosen groups, under the whole model. */
final class FitPrediction {
    private static final int SHOWN_GROUPS = 12;
    private static final int SHOWN_CELLS = 5;

    /** Groups x recorded cells, with a row for every group that was listed, blanks and repeats too. */
    final Matrix responses;

    private final FitResult fit;
    private final List<Stimulus> groups;
    private final List<String> names;
    private final List<String> warnings = new ArrayList<>();

    FitPrediction(PredictSettings settings, Progress progress) {
        fit = ResultFolder.open(settings.model);
        MatrixLayout layout = fit.rois().layout();
        GroupList list = settings.groups == null ? null : GroupList.read(settings.groups, fit.rois());
        groups = list == null
                ? Collections.singletonList(Stimulus.of(RoiNumbers.targets("rois", settings.rois, fit.rois())))
                : list.withBlanks();
        names = list == null ? Collections.singletonList("0") : list.namesWithBlanks();
        Heap.require("Predicting " + groups.size() + " groups", 8.0 * groups.size() * layout.recordedCount());
        ResponseModel model = fit.responseModel();
        responses = new Matrix(groups.size(), layout.recordedCount());
        for (int group = 0; group < groups.size(); group++) {
            progress.step("Predicting", group / (double) groups.size());
            responses.setRow(group, layout.ofRecorded(model.predict(groups.get(group))));
        }
        fit.verdict()
                .filter(verdict -> verdict.level() == Verdict.Level.REJECT)
                .ifPresent(verdict ->
                        warnings.add("This fit was rejected, so its predictions mean little. " + verdict.reason()));
        if (list != null) {
            warnings.addAll(list.notes());
        }
        fit.trials().ifPresent(this::warnOfExtrapolation);
        warnings.forEach(progress::warn);
    }

    /** A folder with a model of the dynamics is taken for that, as it always was. */
    static boolean isFit(Path model) {
        return Files.isRegularFile(model.resolve(ResultFolder.CONNECTIVITY))
                && !Files.exists(model.resolve("model.npz"));
    }

    private void warnOfExtrapolation(Trials trials) {
        Coverage coverage = new Coverage(trials);
        String untried = Stimulus.cellsOf(groups)
                .filter(cell -> coverage.trialsTargeting(cell) == 0)
                .mapToObj(fit.rois()::name)
                .collect(Collectors.joining(", "));
        if (!untried.isEmpty()) {
            warnings.add(
                    "The fit never saw these stimulated, so it predicts next to no effect from them: " + untried + ".");
        }
        int[] sizes = trials.stimuli().stream()
                .mapToInt(Stimulus::size)
                .filter(size -> size > 0)
                .sorted()
                .toArray();
        long unlike = groups.stream()
                .filter(group -> !group.isBlank()
                        && sizes.length > 0
                        && (2 * group.size() < sizes[0] || group.size() > 2 * sizes[sizes.length - 1]))
                .count();
        if (unlike > 0) {
            warnings.add(unlike + " of the groups are much smaller or larger than any that the fit saw (" + sizes[0]
                    + " to " + sizes[sizes.length - 1]
                    + " targets). If effects do not add up, their predictions will be off.");
        }
    }

    void writeTable(Path file) {
        try (CsvWriter csv = Predict.table(file, fit.rois(), "group")) {
            for (int group = 0; group < names.size(); group++) {
                csv.row(names.subList(group, group + 1), responses.row(group));
            }
        }
    }

    Page page(String subtitle) {
        Page page = new Page("Predicted responses", subtitle).warnings(warnings);
        fit.verdict().ifPresent(page::verdict);
        page.headline(Numbers.count(groups.size()), groups.size() == 1 ? "group" : "groups")
                .headline(Numbers.count(responses.columns()), "recorded cells");
        Table table = new Table(
                groups.size() > SHOWN_GROUPS ? "The first " + SHOWN_GROUPS + " groups" : "Each group",
                "Group",
                "Targets",
                "Largest changes in cells that are not targets");
        double[] atRest = fit.connectivity().offset();
        for (int row = 0; row < Math.min(groups.size(), SHOWN_GROUPS); row++) {
            Stimulus group = groups.get(row);
            double[] changes = responses.row(row);
            Vectors.addScaled(changes, -1, atRest);
            table.row(
                    names.get(row),
                    Integer.toString(group.size()),
                    IntStream.of(Indices.ascending(changes.length, cell -> -Math.abs(changes[cell])))
                            .filter(cell -> group.driveOf(cell) == 0 && changes[cell] != 0)
                            .limit(SHOWN_CELLS)
                            .mapToObj(cell -> fit.rois().name(cell) + ": " + Numbers.brief(changes[cell]))
                            .collect(Collectors.joining(";  ")));
        }
        page.section("What each group does")
                .text(
                        "These are mean responses of rested cells, with the response to any light, stray light and saturation as the fit found them. responses.csv and responses.npy hold every cell and group.")
                .show(table);
        return page;
    }
}
