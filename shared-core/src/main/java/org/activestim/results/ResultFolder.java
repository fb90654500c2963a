package org.activestim.results;

import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.activestim.estimate.Connectivity;
import org.activestim.formats.json.Json;
import org.activestim.formats.json.JsonFields;
import org.activestim.formats.npy.NpyArray;
import org.activestim.formats.npy.NpyData;
import org.activestim.formats.npy.TrialsFile;
import org.activestim.formats.output.OutputFolder;
import org.activestim.linalg.Matrix;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.MatrixLayout;
import org.activestim.recording.Rois;
import org.activestim.recording.Segmentation;
import org.activestim.recording.Trials;
import org.activestim.recording.Verdict;
import org.activestim.results.files.ActivityFile;
import org.activestim.results.files.FieldFile;
import org.activestim.results.files.ResponseModelFile;
import org.activestim.results.files.ResultTables;
import org.activestim.task.BadInputException;

/** The files of a fit. */
public final class ResultFolder {
    public static final String CONNECTIVITY = "connectivity.npy";
    public static final String SUMMARY = "summary.json";
    public static final String REPORT = "report.html";

    private static final String UNCERTAINTY = "uncertainty.npy";
    private static final String PROBABILITY = "probability.npy";
    private static final String PREDICTOR = "predictor.npz";
    private static final String CELLS = "cells.csv";
    private static final String OFFSET = "offset.npy";
    private static final String ROIS = "rois.npy";
    private static final String TARGETS = "targets.npy";
    private static final String TRIALS = "trials.npz";
    private static final String FIELD = "field.npz";
    private static final String ACTIVITY = "activity.npz";
    private static final String CONNECTIONS = "connections.csv";
    private static final String FORMAT = "activestim-results";
    private static final String BY_PROBABILITY = "probability";
    private static final int VERSION = 2;

    private ResultFolder() {}

    /** Opens {@code folder} for a fit's files. Call it before the work, so that a refusal costs no time. */
    public static OutputFolder prepare(Path folder, boolean overwrite) {
        return OutputFolder.open(folder, overwrite, CONNECTIVITY, CONNECTIONS, REPORT, SUMMARY);
    }

    /** Writes all but the report; {@code figures} are added to the summary. The caller commits. */
    public static void write(FitResult result, JsonObject figures, OutputFolder out) {
        writeData(result, out);
        writeSummary(result, figures, out);
    }

    private static void writeData(FitResult result, OutputFolder out) {
        Connectivity connectivity = result.connectivity();
        MatrixLayout layout = result.rois().layout();
        Rois recorded = result.rois().recorded();
        NpyData.of(layout.unpadded(connectivity.effects())).save(out.file(CONNECTIVITY));
        connectivity
                .uncertainty()
                .ifPresent(matrix -> NpyData.of(layout.unpadded(matrix)).save(out.file(UNCERTAINTY)));
        connectivity.probabilities().ifPresent(matrix -> {
            NpyData.of(layout.unpadded(matrix)).save(out.file(PROBABILITY));
            ResponseModelFile.write(out.file(PREDICTOR), result.responseModel());
        });
        result.successRates().ifPresent(rates -> ResultTables.writeCells(result, rates, out.file(CELLS)));
        NpyData.of(layout.ofRecorded(connectivity.offset())).save(out.file(OFFSET));
        NpyData.of(recorded.numbers()).save(out.file(ROIS));
        if (!layout.isSquare()) {
            NpyData.of(layout.targetRois()).save(out.file(TARGETS));
        }
        result.trials()
                .ifPresent(trials -> TrialsFile.write(
                        out.file(TRIALS), trials.withFitVerdict(result.verdict().orElse(null))));
        result.activity().ifPresent(activity -> ActivityFile.write(out.file(ACTIVITY), activity));
        if (recorded.asList().stream().anyMatch(roi -> roi.hasPosition())) {
            FieldFile.write(out.file(FIELD), recorded, result.field());
        }
        ResultTables.writeConnections(result, out.file(CONNECTIONS));
    }

    private static void writeSummary(FitResult result, JsonObject figures, OutputFolder out) {
        JsonObject summary = Json.versioned(FORMAT, VERSION);
        MatrixLayout layout = result.rois().layout();
        result.verdict().ifPresent(verdict -> {
            summary.addProperty("verdict", verdict.level().word());
            summary.addProperty("verdictReason", verdict.reason());
            summary.addProperty("verdictNextStep", verdict.nextStep());
        });
        summary.addProperty("cells", layout.recordedCount());
        if (!layout.isSquare()) {
            summary.addProperty("targets", layout.targetCount());
        }
        result.trials().ifPresent(trials -> summary.addProperty("trials", trials.count()));
        boolean tested = result.connectivity().uncertainty().isPresent();
        summary.addProperty(
                "connections", tested ? Integer.valueOf(result.connections().size()) : null);
        summary.addProperty("listedBy", result.connectivity().probabilities().isPresent() ? BY_PROBABILITY : "z-score");
        summary.addProperty("falseDiscoveryRate", result.connections().falseDiscoveryRate());
        summary.addProperty("strayLightPixels", result.connections().strayLightPixels());
        figures.entrySet().forEach(figure -> summary.add(figure.getKey(), figure.getValue()));
        summary.add("warnings", Json.array(result.warnings()));
        summary.add("settings", Json.object(result.settings()));
        Json.write(out.file(SUMMARY), summary);
    }

    /** Reopens a fit from its folder, or from any file in it. No file stays open. */
    public static FitResult open(Path folderOrFile) {
        Path parent = folderOrFile.toAbsolutePath().getParent();
        Path folder = Files.isRegularFile(folderOrFile) && parent != null ? parent : folderOrFile;
        if (!Files.isRegularFile(folder.resolve(CONNECTIVITY))) {
            throw BadInputException.in(
                    folder,
                    (Files.isDirectory(folder) ? "holds no " + CONNECTIVITY : "does not exist")
                            + ". Choose the results folder of a fit.");
        }
        JsonFields summary = Json.readVersioned(folder.resolve(SUMMARY), FORMAT, VERSION);
        Segmentation cells = cells(folder);
        Rois rois = summary.has("targets") ? withTargets(cells.cells(), folder.resolve(TARGETS)) : cells.cells();
        double[] offset = NpyArray.open(folder.resolve(OFFSET)).vector();
        if (offset.length != cells.cells().size()) {
            throw FieldFile.mismatch(folder.resolve(OFFSET));
        }
        Matrix uncertainty =
                summary.has("connections") ? padded(folder.resolve(UNCERTAINTY), rois, Double.POSITIVE_INFINITY) : null;
        Map<String, String> settings = new LinkedHashMap<>();
        JsonFields saved = summary.object("settings");
        saved.raw().keySet().forEach(key -> settings.put(key, saved.text(key)));
        Connectivity plain = new Connectivity(
                rois, padded(folder.resolve(CONNECTIVITY), rois, 0), uncertainty, Arrays.copyOf(offset, rois.size()));
        boolean whole = summary.has("listedBy") && summary.text("listedBy").equals(BY_PROBABILITY);
        Connectivity connectivity =
                whole ? plain.withProbabilities(padded(folder.resolve(PROBABILITY), rois, 0)) : plain;
        return FitResult.of(connectivity)
                .verdict(list -> verdict(summary, folder))
                .responseModelFrom(() -> whole
                        ? Optional.of(ResponseModelFile.read(folder.resolve(PREDICTOR), connectivity))
                        : Optional.empty())
                .field(cells.field())
                .falseDiscoveryRate(summary.number("falseDiscoveryRate"))
                .strayLightPixels(summary.number("strayLightPixels"))
                .settings(settings)
                .warnings(summary.texts("warnings"))
                .trialsFrom(() -> trials(folder, rois))
                .activityFrom(() -> existing(folder.resolve(ACTIVITY))
                        .flatMap(file -> trials(folder, rois).map(trials -> ActivityFile.read(file, trials))))
                .build();
    }

    /** The trials file in a fit's folder, or the path itself if that is not a folder. */
    public static Path trialsFileAt(Path fileOrFolder) {
        if (!Files.isDirectory(fileOrFolder)) {
            return fileOrFolder;
        }
        return existing(fileOrFolder.resolve(TRIALS))
                .orElseThrow(() -> BadInputException.in(
                        fileOrFolder,
                        "holds no " + TRIALS + ". Choose the results folder of a fit, or a trials file."));
    }

    /** The positions that a fit saved beside this trials file, if they are of the same ROIs. */
    public static Optional<Segmentation> cellsBeside(Path trialsFile, Rois rois) {
        Path folder = trialsFile.toAbsolutePath().getParent();
        if (folder == null
                || !trialsFile.endsWith(TRIALS)
                || !Files.isRegularFile(folder.resolve(FIELD))
                || !Files.isRegularFile(folder.resolve(ROIS))) {
            return Optional.empty();
        }
        return Optional.of(cells(folder))
                .filter(saved ->
                        Arrays.equals(saved.cells().numbers(), rois.recorded().numbers()));
    }

    private static Optional<Verdict> verdict(JsonFields summary, Path folder) {
        if (!summary.has("verdict")) {
            return Optional.empty();
        }
        Verdict.Level level = Arrays.stream(Verdict.Level.values())
                .filter(known -> known.word().equals(summary.text("verdict")))
                .findFirst()
                .orElseThrow(() -> BadInputException.in(
                        folder.resolve(SUMMARY),
                        "has a verdict other than trust, caution or reject. Run the fit again."));
        return Optional.of(new Verdict(level, summary.text("verdictReason"), summary.text("verdictNextStep")));
    }

    private static Segmentation cells(Path folder) {
        int[] numbers = NpyArray.open(folder.resolve(ROIS)).integers();
        if (IntStream.range(1, numbers.length).anyMatch(cell -> numbers[cell] <= numbers[cell - 1])) {
            throw FieldFile.mismatch(folder.resolve(ROIS));
        }
        return existing(folder.resolve(FIELD))
                .map(file -> FieldFile.read(file, numbers))
                .orElseGet(() -> Segmentation.of(Rois.withNumbers(numbers), FieldOfView.UNKNOWN));
    }

    private static Rois withTargets(Rois recorded, Path file) {
        int[] targets = NpyArray.open(file).integers();
        if (MatrixLayout.repeatsAnRoi(targets) || Arrays.stream(targets).anyMatch(roi -> roi < MatrixLayout.NO_ROI)) {
            throw FieldFile.mismatch(file);
        }
        return recorded.withTargets(targets);
    }

    private static Matrix padded(Path file, Rois rois, double filler) {
        NpyArray array = NpyArray.open(file);
        if (array.rows() != rois.layout().recordedCount()
                || array.columns() != rois.layout().targetCount()) {
            throw FieldFile.mismatch(file);
        }
        return rois.layout().padded(array.matrix(), filler);
    }

    private static Optional<Trials> trials(Path folder, Rois rois) {
        return existing(folder.resolve(TRIALS)).map(file -> {
            Trials trials = TrialsFile.read(file);
            if (!Arrays.equals(trials.rois().numbers(), rois.numbers())
                    || !Arrays.equals(
                            trials.rois().layout().targetRois(), rois.layout().targetRois())) {
                throw FieldFile.mismatch(file);
            }
            return trials.withCells(rois);
        });
    }

    private static Optional<Path> existing(Path file) {
        return Optional.of(file).filter(Files::isRegularFile);
    }
}
