package org.activestim.workflow.serve;

import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.activestim.formats.RecordingSource;
import org.activestim.formats.json.Json;
import org.activestim.formats.output.OutputFolder;
import org.activestim.loop.decide.RefitSetup;
import org.activestim.loop.decide.ServedExperiment;
import org.activestim.loop.journal.ServedJournal;
import org.activestim.loop.journal.ServedTally;
import org.activestim.recording.Segmentation;
import org.activestim.report.Numbers;
import org.activestim.results.FitResult;
import org.activestim.results.ResultFolder;
import org.activestim.task.BadInputException;
import org.activestim.task.Internal;
import org.activestim.task.Progress;
import org.activestim.workflow.Fit;
import org.activestim.workflow.FitSettings;
import org.activestim.workflow.Inputs;
import org.activestim.workflow.design.OpenDesign;

/** Closes the loop for a rig's own script: groups go out and traces come in over HTTP, and the journal is then fitted. */
@Internal
public final class Serve {
    public static final String JOURNAL = "served.journal";

    private static final long LOOK_MILLIS = 250;

    /** Warnings change their wording with every refit, so a log gets them only this often. The page is up to date. */
    private static final long WARNING_PAUSE_NANOS = TimeUnit.SECONDS.toNanos(30);

    private final ServeSettings settings;
    private final Path folder;
    private final boolean overwrite;
    private final Progress progress;
    private final OpenDesign design;
    private final BlockingQueue<CompletableFuture<JsonObject>> finishes = new LinkedBlockingQueue<>();

    /** Who runs the server. It is called on the thread of {@link #run}. */
    public interface Operator {
        /** Requests are answered from now on. */
        void listening(String url);

        /** Called several times a second. A {@link CancellationException} stops the server, and keeps the journal. */
        void waiting();
    }

    private Serve(ServeSettings settings, Path folder, boolean overwrite, Progress progress) {
        this.settings = settings;
        this.folder = folder;
        this.overwrite = overwrite;
        this.progress = progress;
        ResultFolder.prepare(folder, overwrite).close(); // a refusal must come before the experiment, not after it
        design = new OpenDesign(settings.design, progress);
        if (design.segmentation.cells().size() < 2) {
            throw new BadInputException("Connectivity needs at least 2 cells. Mark more ROIs as cells.");
        }
    }

    /** For a user who gave none: the rate of the recording in which the cells were found, or NaN. */
    public static double recordedFrameRateHertz(Inputs inputs, Progress progress) {
        double rate = RecordingSource.at(inputs.paths().get(0))
                .recording(progress)
                .frameRateHertz()
                .orElse(Double.NaN);
        if (rate > 0) {
            progress.warn("The frames are taken to come at " + Numbers.brief(rate) + " Hz, as in suite2p. If the script"
                    + " sends another rate, give framerate.");
        }
        return rate;
    }

    /** Returns once a script has asked to finish and the results are written. A journal in the folder is resumed. */
    public static FitResult run(
            ServeSettings settings, Path folder, boolean overwrite, Progress progress, Operator operator) {
        return run(settings, folder, overwrite, progress, operator, RefitSetup.BAYES);
    }

    static FitResult run(
            ServeSettings settings,
            Path folder,
            boolean overwrite,
            Progress progress,
            Operator operator,
            RefitSetup.Fitter fitter) {
        try {
            return new Serve(settings, folder, overwrite, progress).serve(operator, fitter);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new CancellationException("The server was interrupted");
        }
    }

    private FitResult serve(Operator operator, RefitSetup.Fitter fitter) throws InterruptedException {
        Path file = folder.resolve(JOURNAL);
        boolean resumes = Files.exists(file);
        Address address = resumes ? Address.savedIn(folder) : Address.fresh();
        try (LoopbackServer door = new LoopbackServer(settings.host, settings.port, address);
                ServedJournal journal = ServedJournal.open(file, cells(), settings.frameRateHertz);
                ServedExperiment experiment = new ServedExperiment(journal, design.aim, design.limits, fitter)) {
            DoseAccount dose = settings.light == null ? null : new DoseAccount(settings.light, journal);
            LiveState state = new LiveState(
                    journal,
                    experiment,
                    dose,
                    folder.toAbsolutePath().normalize().toString());
            experiment.start();
            door.open(new Requests(journal, experiment, state, settings.trialCount, this::awaitResults), state::fault);
            Address.save(door.url(), folder);
            operator.listening(door.url());
            if (!door.isLoopback()) {
                progress.warn("Whoever can watch this network can read the token, since nothing is encrypted.");
            }
            if (resumes) {
                ServedTally tally = journal.tally();
                progress.warn("Resuming " + file + " after " + tally.trials + " trials. New frames count from "
                        + tally.nextFrame + " or later. For a new experiment, choose another out folder.");
            }
            FitResult result = untilFinished(experiment, state, operator);
            folder.resolve(Address.FILE).toFile().delete();
            return result;
        }
    }

    private Segmentation cells() {
        Segmentation read = design.segmentation;
        Double microns = settings.micronsPerPixel;
        return microns == null
                ? read
                : new Segmentation(
                        read.cells(),
                        read.others(),
                        Collections.emptyMap(),
                        read.field().withMicronsPerPixel(microns));
    }

    private FitResult untilFinished(ServedExperiment experiment, LiveState state, Operator operator)
            throws InterruptedException {
        Set<String> told = new HashSet<>();
        long warningDueNanos = System.nanoTime();
        while (true) {
            operator.waiting();
            if (System.nanoTime() - warningDueNanos >= 0) {
                List<String> warnings = state.warnings();
                warnings.removeIf(warning -> !told.add(warning));
                warnings.forEach(progress::warn);
                warningDueNanos = System.nanoTime() + (warnings.isEmpty() ? 0 : WARNING_PAUSE_NANOS);
            }
            CompletableFuture<JsonObject> asked = finishes.poll(LOOK_MILLIS, TimeUnit.MILLISECONDS);
            if (asked != null) {
                experiment.close();
                try {
                    FitResult result = fit();
                    state.doseWarnings().forEach(progress::warn);
                    asked.complete(describe(result, state.doseWarnings()));
                    return result;
                } catch (BadInputException refusal) {
                    asked.completeExceptionally(
                            new HttpRefusal(HttpRefusal.CONFLICT, refusal.getMessage() + " The run goes on."));
                    experiment.start();
                } catch (RuntimeException | Error failure) {
                    asked.completeExceptionally(failure);
                    throw failure;
                }
            }
        }
    }

    /** On a request's thread. The fit runs on the operator's, which hears its progress and can cancel it. */
    private JsonObject awaitResults() {
        CompletableFuture<JsonObject> results = new CompletableFuture<>();
        finishes.add(results);
        try {
            return results.get();
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("The server was stopped. Its journal can be fitted.", stopped);
        } catch (ExecutionException failed) {
            if (failed.getCause() instanceof HttpRefusal) {
                throw (HttpRefusal) failed.getCause();
            }
            throw new IllegalStateException("The fit failed, and the journal is kept: " + failed.getCause(), failed);
        }
    }

    private FitResult fit() {
        Inputs journal = Inputs.builder()
                .journals(Collections.singletonList(folder.resolve(JOURNAL)))
                .build();
        try (OutputFolder out = ResultFolder.prepare(folder, overwrite)) {
            design.inputs.forEach(out::protect);
            FitResult result = Fit.write(
                    FitSettings.builder(journal)
                            .micronsPerPixel(settings.micronsPerPixel)
                            .build(),
                    out,
                    progress);
            out.commit(progress);
            return result;
        }
    }

    private JsonObject describe(FitResult result, List<String> doseWarnings) {
        JsonObject answer = new JsonObject();
        answer.addProperty(
                "report",
                folder.resolve(ResultFolder.REPORT).toAbsolutePath().normalize().toString());
        answer.addProperty("connections", result.connections().size());
        result.verdict()
                .ifPresent(
                        verdict -> answer.addProperty("verdict", verdict.level().word()));
        List<String> warnings = new ArrayList<>(doseWarnings);
        warnings.addAll(result.warnings());
        answer.add("warnings", Json.array(warnings));
        return answer;
    }
}
