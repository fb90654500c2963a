package org.activestim.workflow;

import java.nio.file.Path;
import java.util.Collections;
import java.util.concurrent.CancellationException;
import org.activestim.formats.output.OutputFolder;
import org.activestim.holography.Calibration;
import org.activestim.holography.CalibrationFile;
import org.activestim.holography.PowerCheck;
import org.activestim.holography.PowerCurve;
import org.activestim.linalg.Matrix;
import org.activestim.loop.Snapshot;
import org.activestim.loop.calibrate.SpotFit;
import org.activestim.report.Chart;
import org.activestim.report.Numbers;
import org.activestim.report.Page;
import org.activestim.response.Activity;
import org.activestim.response.ResponseSettings;
import org.activestim.response.Responses;
import org.activestim.results.ResultFolder;
import org.activestim.task.Progress;

/** A whole experiment on the virtual rig, faster than real time: it calibrates, closes the loop, and fits the journal. */
public final class Rehearsal {
    private static final String JOURNAL = "run.journal";

    private Rehearsal() {}

    /** Writes everything into {@code folder}, whole or not at all, and returns a sentence on how it went. */
    public static String run(RehearsalSettings settings, Path folder, boolean overwrite, Progress progress) {
        try (OutputFolder out = ResultFolder.prepare(folder, overwrite)) {
            String outcome = write(settings, out, progress);
            out.commit(progress);
            return outcome;
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new CancellationException("The rehearsal was interrupted");
        }
    }

    private static String write(RehearsalSettings settings, OutputFolder out, Progress progress)
            throws InterruptedException {
        VirtualSession session = new VirtualSession(settings, progress);
        PowerCurve power = session.measurePower();
        PowerCheck check = session.checkPower(power);
        SpotFit spots = session.findSpots(power);
        Calibration calibration = session.calibration(power, check, spots);
        CalibrationFile.write(calibration, out.file("virtual-calibration.json"));
        Path journal = out.inputFile(JOURNAL);
        Snapshot end = session.run(calibration, journal);

        Inputs inputs =
                Inputs.builder().journals(Collections.singletonList(journal)).build();
        Experiment experiment = Experiment.load(inputs, progress);
        end.warnings().forEach(experiment.remarks()::warn);
        // The journal was read where it waits to be committed; the report names it where it will be.
        experiment
                .remarks()
                .paths("journal", Collections.singletonList(out.folder().resolve(JOURNAL)));
        experiment.remarks().seenFrom(out.folder());
        Fit fit = Fit.of(FitSettings.builder(inputs).seed(settings.seed).build(), experiment);

        fit.estimation().figures.addProperty("calibrationRmsPixels", spots.rmsPixels());
        Page report = fit.beginReport(
                "A rehearsal on the virtual rig, with groups chosen by the " + settings.policy.key() + " policy");
        String score = KnownTruth.score(fit, session.rig.cortex(), truthInUnitsOf(experiment, session), report, out);
        describe(report, power, spots, end);
        progress.step("Writing the results", 0);
        fit.save(report, out);
        return "Calibrated to " + Numbers.brief(spots.rmsPixels()) + " pixels, then ran " + end.trialCount()
                + " trials on "
                + settings.cellCount + " simulated neurons (" + Numbers.brief(end.elapsedSeconds() / 60)
                + " minutes at the microscope). " + score;
    }

    private static Matrix truthInUnitsOf(Experiment experiment, VirtualSession session) {
        Activity activity = experiment.activity().orElseThrow(IllegalStateException::new);
        int windowFrames = Responses.measure(activity, ResponseSettings.DEFAULTS, Progress.SILENT)
                .windowFrames();
        return session.rig.truth(activity.schedule().typicalLightFrames(), windowFrames);
    }

    private static void describe(Page report, PowerCurve power, SpotFit spots, Snapshot end) {
        double[] residuals = spots.residualsPixels();
        report.section("The rig")
                .text("The calibration found " + residuals.length + " spots on a slide, "
                        + Numbers.brief(spots.rmsPixels())
                        + " pixels from the fitted map (root mean square). The run took "
                        + Numbers.count(end.frameCount())
                        + " frames and gave " + Numbers.count(Math.round(end.totalMillijoules())) + " mJ of light.")
                .show(
                        new Chart("Precision during the run", "Trials", "Expected error")
                                .line("", end.fitTrialCounts(), end.fitErrors())
                                .caption("What the live fit expected of itself, without the truth."),
                        new Chart("Power curve", "Setting (V)", "Power (mW)")
                                .points("", power.settings(), power.milliwatts()));
    }
}
