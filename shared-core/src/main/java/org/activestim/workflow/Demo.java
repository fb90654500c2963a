package org.activestim.workflow;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.activestim.design.Limits;
import org.activestim.design.Policy;
import org.activestim.formats.output.OutputFolder;
import org.activestim.formats.stimlog.LogWriter;
import org.activestim.formats.suite2p.Suite2pWriter;
import org.activestim.report.ComparisonSection;
import org.activestim.report.Numbers;
import org.activestim.report.Page;
import org.activestim.results.ResultFolder;
import org.activestim.simulate.CalciumRecording;
import org.activestim.simulate.Circuit;
import org.activestim.simulate.Comparison;
import org.activestim.simulate.Contender;
import org.activestim.simulate.Cortex;
import org.activestim.simulate.LearningCurve;
import org.activestim.task.Progress;
import org.activestim.workflow.compare.Compare;

/**
 * Simulates a recording of a known circuit, saves it as a lab would have it, fits those files, and then compares
 * actively chosen groups with random ones on the same circuit.
 */
public final class Demo {
    private static final String SUITE2P = "suite2p";
    private static final String LOG = "stimlog.csv";
    private static final int RANK = 5;
    private static final int CELLS_PER_TARGET = 15;
    private static final double BLANK_SHARE = 0.1;

    private Demo() {}

    /** Writes everything into {@code folder}, and returns a few sentences on how it went. */
    public static List<String> run(DemoSettings settings, Path folder, boolean overwrite, Progress progress) {
        try (OutputFolder out = ResultFolder.prepare(folder, overwrite)) {
            progress.step("Simulating a recording", 0);
            Random random = new Random(settings.seed);
            Circuit circuit = settings.family.generate(settings.cellCount, RANK, random);
            Cortex cortex = Cortex.of(circuit, settings.family.troubles(), settings.seed);
            int groupSize = Math.max(2, settings.cellCount / CELLS_PER_TARGET);
            CalciumRecording simulated = CalciumRecording.of(
                    cortex,
                    Cortex.randomGroups(settings.trialCount, settings.cellCount, groupSize, BLANK_SHARE, random),
                    random.nextLong());
            Fit fit = saveAndFit(simulated, settings, out, progress);
            Page report = fit.beginReport("A demonstration on a simulated recording");
            List<String> outcome = new ArrayList<>();
            outcome.add("Simulated " + settings.cellCount + " cells and " + settings.trialCount + " trials. "
                    + KnownTruth.score(fit, cortex, simulated.truth(), report, out));
            if (settings.repeats > 0) {
                Comparison comparison = Comparison.on(
                        cortex,
                        Limits.groupsOf(groupSize).blankShare(BLANK_SHARE).build(),
                        settings.trialCount,
                        settings.repeats,
                        Policy.RANK_FROM_DATA,
                        settings.seed);
                compare(comparison, report, fit, outcome, progress);
            }
            progress.step("Writing the results", 0);
            fit.save(report, out);
            out.commit(progress);
            return outcome;
        }
    }

    private static Fit saveAndFit(
            CalciumRecording simulated, DemoSettings settings, OutputFolder out, Progress progress) {
        Path suite2p = out.inputFile(SUITE2P);
        Path log = out.inputFile(LOG);
        Suite2pWriter.write(suite2p.resolve("plane0"), simulated.recording(), new BitSet());
        if (settings.movie) {
            DemoMovie.write(simulated.recording(), suite2p.resolve("plane0/data.bin"), progress);
        }
        LogWriter.write(log, simulated.log(), simulated.recording().rois());
        Inputs inputs = Inputs.builder()
                .suite2p(Collections.singletonList(suite2p))
                .stimlogs(Collections.singletonList(log))
                .build();
        Experiment experiment = Experiment.load(inputs, progress);
        // The files were read where they wait to be committed; the report names them where they will be.
        experiment
                .remarks()
                .paths("suite2p", Collections.singletonList(out.folder().resolve(SUITE2P)));
        experiment
                .remarks()
                .paths("stimlog", Collections.singletonList(out.folder().resolve(LOG)));
        experiment.remarks().seenFrom(out.folder());
        return Fit.of(
                FitSettings.builder(inputs)
                        .micronsPerPixel(simulated.micronsPerPixel())
                        .seed(settings.seed)
                        .build(),
                experiment);
    }

    private static void compare(Comparison comparison, Page report, Fit fit, List<String> outcome, Progress progress) {
        LearningCurve active = Compare.curveOf(Contender.of(Policy.BAYES), comparison, progress);
        LearningCurve random = Compare.curveOf(Contender.of(Policy.RANDOM), comparison, progress);
        report.section("Choosing the groups")
                .text("The recording above used random groups. Below, the experiment is simulated again on the same"
                        + " circuit, trial by trial with the noise of the published simulations, once with random"
                        + " groups and once with each group chosen for what it would teach (bayes).");
        ComparisonSection.addTo(report, Arrays.asList(active, random));
        active.savingOver(random).ifPresent(saving -> {
            fit.estimation().figures.addProperty("randomTrialsPerActiveTrial", saving.factor());
            report.headline(
                    Numbers.brief(saving.factor()) + "\u00d7",
                    "as many trials needed with random groups as with active");
            outcome.add("On the same circuit, random groups need "
                    + ComparisonSection.withError(saving.factor(), saving.factorStandardError())
                            .replace("\u00b1", "+/-")
                    + " times as many trials as actively chosen ones for the same error.");
        });
    }
}
