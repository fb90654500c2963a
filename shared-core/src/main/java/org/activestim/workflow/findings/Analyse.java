package org.activestim.workflow.findings;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import org.activestim.figure.Drawing;
import org.activestim.formats.json.Json;
import org.activestim.formats.npy.NpyArray;
import org.activestim.formats.output.OutputFolder;
import org.activestim.formats.text.TextFile;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.report.Numbers;
import org.activestim.report.Page;
import org.activestim.results.ResultFolder;
import org.activestim.results.analysis.ChanceCounts;
import org.activestim.results.analysis.Dependence;
import org.activestim.results.analysis.IntervalEstimate;
import org.activestim.results.analysis.PairRegression;
import org.activestim.results.analysis.PairSample;
import org.activestim.results.analysis.RestingCorrelation;
import org.activestim.task.BadInputException;
import org.activestim.task.Heap;
import org.activestim.task.Internal;
import org.activestim.task.Progress;
import org.jspecify.annotations.Nullable;

/** From a fit to what its connections depend on: distance, similarity, kinds of cell, hubs and mutual pairs. */
@Internal
public final class Analyse {
    static final String TESTS = "tests.csv";

    private static final String TESTING = "Testing the pairs";
    private static final int LEAST_PAIRS = 100;
    private static final double BYTES_PER_PAIR = 200;

    private final MeasuredFit fit;
    private final PairSample pairs;
    private final Page page;
    private final AnalysisReport report;
    private final JsonObject summary = Json.versioned("activestim-analysis", 1);
    private final List<String> warnings = new ArrayList<>();

    private Analyse(MeasuredFit fit, OutputFolder out, Progress progress) {
        this.fit = fit;
        Heap.require(
                "Analysing " + fit.rois.size() + " cells",
                BYTES_PER_PAIR * fit.rois.layout().pairCount());
        pairs = PairSample.of(
                fit.rois,
                fit.measure(progress.within("Measuring each pair", 0)),
                fit.result.connections().strayLightPixels());
        if (pairs.size() < LEAST_PAIRS) {
            throw BadInputException.in(
                    fit.folder,
                    "has " + pairs.size() + " measured pairs beyond the reach of stray light, and the analyses need "
                            + LEAST_PAIRS + ". Its connections.csv lists single pairs.");
        }
        fit.warning().ifPresent(warnings::add);
        if (!pairs.knowsDistances) {
            warnings.add("The pairs have no known distances, so no test allows for distance or for stray light."
                    + " Where the targets are cells, fit again with suite2p.");
        }
        warnings.forEach(progress::warn);
        page = new Page("What connections depend on", "From the fit " + fit.folder)
                .headline(Numbers.count(pairs.size()), "pairs counted")
                .headline(Numbers.percent(Vectors.mean(pairs.clear)), "have a clear effect")
                .warnings(warnings);
        report = new AnalysisReport(page, out, pairs);
    }

    /** Writes the results into {@code folder}, and returns each in a sentence. */
    public static List<String> run(
            Path fitFolder,
            @Nullable Path similarity,
            @Nullable Path labels,
            Path folder,
            boolean overwrite,
            Progress progress) {
        return run(fitFolder, similarity, labels, folder, overwrite, progress, (title, plot) -> {});
    }

    /** The same, and hands each figure with its title to a window. */
    public static List<String> run(
            Path fitFolder,
            @Nullable Path similarity,
            @Nullable Path labels,
            Path folder,
            boolean overwrite,
            Progress progress,
            BiConsumer<String, Drawing> window) {
        MeasuredFit.requireOwnFolder(folder);
        try (OutputFolder out =
                OutputFolder.open(folder, overwrite, TESTS, ResultFolder.REPORT, ResultFolder.SUMMARY)) {
            out.protectAll(fitFolder, similarity, labels);
            MeasuredFit fit = new MeasuredFit(fitFolder);
            Matrix likeness = similarity == null
                    ? null
                    : readSimilarity(similarity, fit.rois.layout().recordedCount());
            List<CellLabels> columns = labels == null ? Collections.emptyList() : CellLabels.read(labels, fit.rois);
            Analyse analysis = new Analyse(fit, out, progress);
            progress.step(TESTING, 0.5);
            if (likeness != null) {
                analysis.testSimilarity("Similarity", "similarity", likeness);
            }
            for (int column = 0; column < columns.size(); column++) {
                progress.step(TESTING, 0.6);
                analysis.testLabels(columns.get(column), column + 1);
            }
            analysis.testStructure(progress);
            progress.step(TESTING, 0.9);
            analysis.testCorrelation();
            analysis.write(out);
            out.commit(progress);
            analysis.page.handChartsTo(window);
            return analysis.report.sentences;
        }
    }

    private static Matrix readSimilarity(Path file, int cells) {
        NpyArray array = NpyArray.open(file);
        if (array.rows() != cells || array.columns() != cells) {
            throw array.refusal("is " + array.shapeText() + ", but the fit has " + cells
                    + " cells. Give a row and a column for each, in the order of its rois.npy.");
        }
        return array.matrix();
    }

    private void testSimilarity(String name, String key, Matrix values) {
        Dependence found = Dependence.onSimilarity(
                pairs, (responder, sender) -> sender < values.columns() ? values.get(responder, sender) : Double.NaN);
        report.addSimilarity(name, key + ".csv", found, name);
        summary.addProperty(key + "P", Double.isNaN(found.pValue) ? 1 : found.pValue);
    }

    private void testCorrelation() {
        Optional<Matrix> correlation = fit.result.activity().flatMap(RestingCorrelation::of);
        if (correlation.isPresent()) {
            testSimilarity("Spontaneous correlation", "correlation", correlation.get());
        } else {
            report.addNote(
                    "Spontaneous correlation",
                    "Not tested: it needs a fit from traces with " + RestingCorrelation.LEAST_SECONDS
                            + " seconds of rest, at least " + RestingCorrelation.SECONDS_AFTER_LIGHT
                            + " seconds after any light. Correlations from another recording can be given as similarity.");
        }
    }

    private void testStructure(Progress progress) {
        OptionalDouble microns = fit.result.field().micronsPerPixel();
        String unit = microns.isPresent() ? "\u00b5m" : "pixels";
        progress.step(TESTING, 0.7);
        if (pairs.knowsDistances) {
            Dependence found = Dependence.onDistance(pairs, microns.orElse(1));
            report.addDistance(found, unit);
            summary.addProperty("distanceP", found.pValue);
        }
        progress.step(TESTING, 0.8);
        ChanceCounts counts = new ChanceCounts(pairs);
        report.addHubs(counts);
        report.addMutual(counts, microns.orElse(1), unit);
        summary.addProperty("hubsP", counts.hubs.pValue);
        summary.addProperty("mutualP", counts.mutual.pValue);
    }

    private void testLabels(CellLabels labels, int column) {
        double[] values = labels.values;
        if (labels.kinds.isEmpty()) {
            report.addSimilarity(
                    labels.name,
                    "labels" + column + ".csv",
                    Dependence.onSimilarity(pairs, (responder, sender) -> Math.abs(values[responder] - values[sender])),
                    "Difference in " + labels.name);
            return;
        }
        List<String> names = new ArrayList<>();
        List<IntervalEstimate> contrasts = new ArrayList<>();
        // Of two kinds, the first is only the mirror of the second.
        for (int place = labels.kinds.size() == 2 ? 1 : 0; place < labels.kinds.size(); place++) {
            int kind = place;
            names.add("from \"" + labels.kinds.get(kind) + "\"");
            contrasts.add(Dependence.contrast(
                    pairs, (responder, sender) -> same(values[sender], kind), PairRegression.Subject.SENDER));
            names.add("onto \"" + labels.kinds.get(kind) + "\"");
            contrasts.add(Dependence.contrast(
                    pairs, (responder, sender) -> same(values[responder], kind), PairRegression.Subject.RESPONDER));
        }
        names.add("within a kind");
        contrasts.add(Dependence.contrast(
                pairs, (responder, sender) -> same(values[responder], values[sender]), PairRegression.Subject.PAIR));
        report.addKinds(labels.name, "labels" + column + ".csv", names, contrasts);
    }

    private static double same(double kind, double other) {
        return Double.isNaN(kind + other) ? Double.NaN : kind == other ? 1 : 0;
    }

    private void write(OutputFolder out) {
        report.addNote(
                "How this was tested",
                "Each pair's effect was measured with no prior on that pair, so the fit's priors cannot create these"
                        + " findings. An effect of either sign is clear beyond 3 standard errors, as noise alone is in"
                        + " 0.27% of pairs. Pairs within the reach of stray light, and senders that do not fire, are left"
                        + " out. Each section's p stands alone, and describes this field of view: a claim about animals"
                        + " needs several. tests.csv has every figure.");
        report.writeTests();
        summary.addProperty("pairs", pairs.size());
        summary.add("findings", Json.array(report.sentences));
        summary.add("warnings", Json.array(warnings));
        Json.write(out.file(ResultFolder.SUMMARY), summary);
        TextFile.write(out.file(ResultFolder.REPORT), page.html());
    }
}
