package org.activestim.workflow;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.activestim.estimate.bayes.BayesEstimator;
import org.activestim.formats.output.OutputFolder;
import org.activestim.formats.text.TextFile;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.SharedCores;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.Trials;
import org.activestim.recording.Verdict;
import org.activestim.report.FitReport;
import org.activestim.report.MethodsParagraph;
import org.activestim.report.Numbers;
import org.activestim.report.Page;
import org.activestim.results.Coverage;
import org.activestim.results.FitChecks;
import org.activestim.results.FitResult;
import org.activestim.results.ResultFolder;
import org.activestim.results.Spectrum;
import org.activestim.task.BadInputException;
import org.activestim.task.Heap;
import org.activestim.task.Progress;
import org.activestim.task.Worker;

/** From a recording and its log, or from trials, to a connectivity map with its checks and its report. */
public final class Fit {
    /** Cells x cells matrices alive at once during the checks: the finished fit and the work of another. */
    private static final int SQUARE_MATRICES = 14;

    private static final int AMPLE_MEMORY = 8;
    private static final String SHUFFLING = "Shuffling the groups for the control";
    private static final String HOLDING_OUT = "Predicting held-out groups";

    private final Estimation estimation;
    private final FitChecks checks;
    private final FitResult result;

    private Fit(FitSettings settings, Experiment experiment) {
        RunNotes remarks = experiment.remarks();
        Trials trials = experiment.trials();
        double cells = trials.cellCount();
        if (cells < 2) {
            throw new BadInputException(remarks.source() + ": connectivity needs at least 2 cells, and there is 1.");
        }
        double bytes = Double.BYTES * cells * (SQUARE_MATRICES * cells + trials.count());
        Heap.require("Fitting " + trials.cellCount() + " cells", bytes);
        Coverage coverage = new Coverage(trials);
        coverage.warnings().forEach(remarks::warn);
        // With nothing to tune first, and memory to spare, the control fits run beside the main one.
        boolean beside = settings.estimator == FitSettings.Method.BAYES
                && AMPLE_MEMORY * bytes < Runtime.getRuntime().maxMemory();
        Worker side = new Worker("control fit");
        try (SharedCores cores = beside ? SharedCores.open() : null;
                Worker.Scope jobs = side::stopAndWait) {
            Future<ControlFits> halves = beside
                    ? side.start(quiet -> ControlFits.onHalves(new BayesEstimator(), trials, settings, quiet))
                    : null;
            Future<OptionalInt> shuffled = beside
                    ? side.start(quiet -> ControlFits.connectionsWhenShuffled(trials, coverage, settings, quiet))
                    : null;
            estimation = Estimation.of(settings, trials, remarks);
            remarks.step(SHUFFLING, 0);
            Spectrum spectrum = Spectrum.of(trials, settings.seed);
            ControlFits controls = halves == null
                    ? ControlFits.onHalves(estimation.settled, trials, settings, remarks.within(HOLDING_OUT, 0))
                    : Worker.await(halves, HOLDING_OUT, remarks);
            OptionalInt madeUp = shuffled != null
                    ? Worker.await(shuffled, SHUFFLING, remarks)
                    : estimation.posterior == null
                            ? OptionalInt.empty()
                            : ControlFits.connectionsWhenShuffled(
                                    trials, coverage, settings, remarks.within(SHUFFLING, 0));
            checks = new FitChecks(estimation.connectivity, coverage, spectrum, controls.heldOut)
                    .with(controls.splitHalf, madeUp, estimation.found);
        }
        checks.warnings().forEach(remarks::warn);
        checks.addTo(estimation.figures);
        Map<String, String> used = new LinkedHashMap<>(experiment.settings());
        used.putAll(estimation.settings);
        used.put("fdr", Double.toString(settings.falseDiscoveryRate));
        used.put("seed", Long.toString(settings.seed));
        if (settings.givenKeys != null) {
            used.put(FitResult.GIVEN_KEYS, settings.givenKeys);
        }
        FieldOfView field = experiment.segmentation().field();
        if (settings.micronsPerPixel != null) {
            field = field.withMicronsPerPixel(settings.micronsPerPixel);
        }
        field.micronsPerPixel().ifPresent(microns -> used.put("pixelsize", Numbers.brief(microns) + " \u00b5m"));
        FitResult.Builder builder = FitResult.of(estimation.connectivity)
                .trials(trials)
                .field(field)
                .falseDiscoveryRate(settings.falseDiscoveryRate)
                .strayLightPixels(settings.strayLightPixels)
                .settings(used)
                .warnings(remarks.warnings())
                .verdict(list -> Optional.of(experiment
                        .inputVerdict()
                        .filter(input -> input.level() != Verdict.Level.TRUST)
                        .map(input -> input.orWorse(checks.verdict(list)))
                        .orElseGet(() -> checks.verdict(list))));
        if (estimation.posterior != null && estimation.found != null) {
            builder.wholeModel(estimation.posterior.responseModel(), estimation.found.successRates);
        }
        experiment.activity().ifPresent(builder::activity);
        result = builder.build();
    }

    /** Writes the results into {@code folder}, whole or not at all. */
    public static FitResult run(FitSettings settings, Path folder, boolean overwrite, Progress progress) {
        try (OutputFolder out = ResultFolder.prepare(folder, overwrite)) {
            FitResult result = write(settings, out, progress);
            out.commit(progress);
            return result;
        }
    }

    /** For a caller that adds files of its own, and commits. */
    public static FitResult write(FitSettings settings, OutputFolder out, Progress progress) {
        settings.inputs.paths().forEach(out::protect);
        CompletableFuture.runAsync(Algebra::backEnd); // the native library loads while the files are read
        Experiment experiment = Experiment.load(settings.inputs, progress);
        experiment.remarks().seenFrom(out.folder());
        Fit fit = of(settings, experiment);
        fit.save(() -> fit.beginReport(experiment.remarks().briefSource()), out, progress);
        return fit.result;
    }

    static Fit of(FitSettings settings, Experiment experiment) {
        return new Fit(
                settings,
                Omissions.apply(experiment.requireTrials(), settings.omittedRois, settings.omittedTrials)
                        .requireTrials());
    }

    FitResult result() {
        return result;
    }

    Estimation estimation() {
        return estimation;
    }

    Page beginReport(String subtitle) {
        return FitReport.begin(result, checks, subtitle);
    }

    void save(Page report, OutputFolder out) {
        save(() -> report, out, Progress.SILENT);
    }

    /** The report is drawn on another core while the data go to disk. */
    private void save(Supplier<Page> report, OutputFolder out, Progress progress) {
        progress.step("Writing the results", 0);
        Map<String, String> findings = new LinkedHashMap<>(estimation.findings);
        findings.put("Blank trials", Numbers.count(checks.coverage().blankCount()));
        findings.put("Missing responses", Numbers.percent(checks.coverage().missingShare()));
        findings.put("Matrix library", Algebra.describeBackEnd());
        String version = Fit.class.getPackage().getImplementationVersion();
        if (version != null) {
            findings.put("ActiveStim", version);
            estimation.figures.addProperty("activestim", version);
        }
        Worker side = new Worker("report");
        try (Worker.Scope jobs = side::stopAndWait) {
            Future<String> html = side.submit(() -> {
                Page page = report.get();
                FitReport.addSettings(page, result, findings);
                MethodsParagraph.addTo(page, result, checks, version);
                return page.html();
            });
            ResultFolder.write(result, estimation.figures, out);
            TextFile.write(out.file(ResultFolder.REPORT), Worker.await(html, "Writing the results", progress));
        }
    }
}
