package org.activestim.workflow.serve;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.activestim.formats.json.Json;
import org.activestim.loop.decide.LiveFit;
import org.activestim.loop.decide.ServedExperiment;
import org.activestim.loop.journal.ServedJournal;
import org.activestim.loop.journal.ServedTally;
import org.activestim.loop.journal.ServedTrial;
import org.activestim.report.LiveReport;
import org.activestim.results.FitResult;
import org.jspecify.annotations.Nullable;

/** How the run is going, for a script and for a browser. Any thread may ask. */
final class LiveState {
    /** Trials that have no frames yet are normal; this many are not. */
    private static final int MOST_TRIALS_AHEAD = 50;

    private static final int MOST_FAULTS = 10;

    /** Images that the light floods go unrecognised too, so only a majority of about this many is a fault. */
    private static final double RECENT_IMAGES = 100;

    /** Null unless the script's light was stated. */
    final @Nullable DoseAccount dose;

    private final ServedJournal journal;
    private final ServedExperiment experiment;
    private final String folder;
    private final Set<String> faults = new LinkedHashSet<>();
    private double unrecognisedShare;
    private @Nullable LiveFit listed;
    private @Nullable FitResult result;

    LiveState(ServedJournal journal, ServedExperiment experiment, @Nullable DoseAccount dose, String folder) {
        this.dose = dose;
        this.journal = journal;
        this.experiment = experiment;
        this.folder = folder;
    }

    void fault(String plainWords) {
        synchronized (faults) {
            if (faults.size() < MOST_FAULTS) {
                faults.add(plainWords);
            }
        }
    }

    void images(int recognised, int unrecognised) {
        double count = recognised + unrecognised;
        synchronized (faults) {
            unrecognisedShare += (1 - Math.exp(-count / RECENT_IMAGES)) * (unrecognised / count - unrecognisedShare);
        }
    }

    List<String> doseWarnings() {
        return dose == null ? Collections.emptyList() : dose.warnings();
    }

    List<String> warnings() {
        List<String> warnings = new ArrayList<>(doseWarnings());
        warnings.addAll(experiment.warnings());
        synchronized (faults) {
            warnings.addAll(faults);
            if (unrecognisedShare > 0.5) {
                warnings.add("Most images do not match the one in which the cells were found, and count as missing."
                        + " Check the position, the zoom and the focus, and that pixels are sent row by row.");
            }
        }
        int endFrame = journal.endFrame();
        if (journal.trials().stream()
                        .filter(trial -> trial.onsetFrame >= endFrame)
                        .count()
                > MOST_TRIALS_AHEAD) {
            warnings.add(
                    "More than " + MOST_TRIALS_AHEAD + " trials lie after the last frame, so nothing is learnt from"
                            + " them. Check that the script sends frames, and numbers them as it does the onsets.");
        }
        return warnings;
    }

    JsonObject status() {
        Optional<LiveFit> fit = experiment.latestFit();
        Optional<FitResult> found = fit.map(this::resultOf);
        ServedTally tally = journal.tally();
        JsonObject status = new JsonObject();
        status.addProperty("trials", tally.trials);
        status.addProperty("skipped", tally.skipped);
        status.addProperty("unreported", tally.unreported);
        status.addProperty("frames", tally.frames);
        status.addProperty("missingFrames", tally.missingFrames);
        status.addProperty("nextFrame", tally.nextFrame);
        status.addProperty("fittedTrials", fit.map(latest -> latest.trialCount).orElse(0));
        status.add(
                "firing",
                Json.array(Arrays.stream(fit.map(latest -> LiveReport.firingCells(latest.connectivity))
                                .orElse(new int[0]))
                        .map(cell -> journal.cells().cells().get(cell).number())
                        .toArray()));
        status.addProperty(
                "connections", found.map(known -> known.connections().size()).orElse(0));
        status.addProperty(
                "expectedError",
                fit.map(latest -> latest.expectedError).filter(Double::isFinite).orElse(null));
        if (dose != null) {
            status.add("dose", dose.status());
        }
        status.add("warnings", Json.array(warnings()));
        return status;
    }

    String page() {
        Optional<LiveFit> fit = experiment.latestFit();
        double[] uses = new double[journal.cells().cells().size()];
        for (ServedTrial trial : journal.trials()) {
            IntStream.range(0, trial.stimulus.size()).forEach(target -> uses[trial.stimulus.cell(target)]++);
        }
        LiveReport report = new LiveReport(folder, journal.cells(), journal.tally(), warnings());
        fit.ifPresent(latest -> report.fit(resultOf(latest), latest.trialCount, experiment.errorCourse()));
        return report.html(uses, dose == null ? null : dose.cellMillijoules());
    }

    /** The connections are listed once for each fit, and only if someone asks. */
    private synchronized FitResult resultOf(LiveFit fit) {
        if (result == null || fit != listed) {
            result = FitResult.of(fit.connectivity)
                    .field(journal.cells().field())
                    .build();
            listed = fit;
        }
        return result;
    }
}
