package org.activestim.workflow.design;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.activestim.design.BayesPlanner;
import org.activestim.design.DeadTargets;
import org.activestim.design.Limits;
import org.activestim.design.Planner;
import org.activestim.design.Policy;
import org.activestim.design.Scheduler;
import org.activestim.estimate.bayes.BayesEstimator;
import org.activestim.estimate.bayes.Posterior;
import org.activestim.formats.SharedPaths;
import org.activestim.formats.export.RigExport;
import org.activestim.formats.output.OutputFolder;
import org.activestim.formats.text.TextFile;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Trials;
import org.activestim.recording.Verdict;
import org.activestim.report.Numbers;
import org.activestim.task.Progress;
import org.activestim.workflow.Experiment;
import org.jspecify.annotations.Nullable;

/** Chooses the next block of groups and writes it. */
public final class Design {
    /** The name of the page in the results folder. */
    public static final String REPORT = "groups.html";

    /** Above this share of the trials, a cell's opsin may not recover between them. */
    private static final double HEAVY_SHARE = 0.5;

    private static final int ENOUGH_TRIALS_TO_JUDGE = 20;

    private Design() {}

    public static Block run(DesignSettings settings, Path outFolder, boolean overwrite, Progress listener) {
        try (OutputFolder out = OutputFolder.open(outFolder, overwrite, BlockFiles.ARRAY, BlockFiles.TABLE, REPORT)) {
            settings.inputs.paths().forEach(out::protect);
            settings.rigTemplates.forEach(out::protect);
            if (settings.groupsFile != null) {
                out.protect(settings.groupsFile);
            }
            if (settings.pairsFile != null) {
                out.protect(settings.pairsFile);
            }
            RigExport export = settings.rigTemplates.isEmpty() ? null : RigExport.modelledOn(settings.rigTemplates);
            List<String> warnings = new ArrayList<>();
            Progress progress = keeping(warnings, listener);
            Experiment experiment = Experiment.load(settings.inputs, progress);
            Request request = new Request(settings, experiment, progress::warn);
            Block block = choose(request, verdictOn(experiment), progress);
            if (export != null) {
                export.write(block.groups(), experiment.segmentation(), out).forEach(progress::warn);
            }
            Map<String, String> keys = new LinkedHashMap<>(request.keys());
            keys.putAll(experiment.settings());
            keys.putAll(SharedPaths.seenFrom(out.folder(), keys));
            BlockFiles.write(block, keys, warnings, out);
            FieldOfView field = experiment.segmentation().field();
            TextFile.write(
                    out.file(REPORT),
                    BlockReport.html(
                            block,
                            settings.micronsPerPixel == null
                                    ? field
                                    : field.withMicronsPerPixel(settings.micronsPerPixel),
                            keys,
                            warnings));
            out.commit(progress);
            return block;
        }
    }

    /** The worse of what the input says and what the fit that saved these trials found. */
    private static @Nullable Verdict verdictOn(Experiment experiment) {
        Verdict input = experiment
                .inputVerdict()
                .filter(verdict -> verdict.level() != Verdict.Level.TRUST)
                .orElse(null);
        return experiment
                .earlierFitVerdict()
                .map(fit -> input == null ? fit : fit.orWorse(input))
                .orElse(input);
    }

    private static Block choose(Request request, @Nullable Verdict verdict, Progress progress) {
        DesignSettings settings = request.settings;
        Trials soFar = request.soFar;
        Posterior posterior = soFar.count() == 0 ? null : new BayesEstimator().fit(soFar, progress);
        Limits limits = settings.dropsDeadTargets && posterior != null
                ? withoutDeadTargets(request, posterior, progress)
                : request.limits;
        Planner planner = settings.policy == Policy.BAYES && posterior != null
                ? new BayesPlanner(posterior, request.focus)
                : settings.policy.planner(soFar, limits, request.focus, settings.rank, progress);
        Scheduler scheduler = new Scheduler(limits, soFar.rois(), soFar.stimuli(), planner, settings.seed);
        List<Stimulus> groups = scheduler.block(request.count, progress);
        boolean rejected = verdict != null && verdict.level() == Verdict.Level.REJECT;
        BlockForecast forecast = posterior == null || rejected
                ? BlockForecast.NONE
                : BlockForecast.of(request, posterior, groups, scheduler, progress);
        Block block = new Block(request, groups, forecast, verdict);
        warnAbout(block, progress);
        return block;
    }

    private static Limits withoutDeadTargets(Request request, Posterior posterior, Progress progress) {
        int[] dead = Arrays.stream(DeadTargets.in(posterior.connectivity()))
                .filter(request.soFar.rois().layout()::isRecorded)
                .filter(request.limits::mayTarget)
                .toArray();
        if (dead.length > 0) {
            progress.warn(dead.length + " cells do not respond to their own stimulation and were left out: ROIs "
                    + Arrays.toString(request.soFar.rois().select(dead).numbers()) + ".");
        }
        return request.limitsWithout(dead);
    }

    private static void warnAbout(Block block, Progress progress) {
        Request request = block.request;
        double[] uses = block.uses();
        int busiest = IntStream.range(0, uses.length)
                .reduce((best, cell) -> uses[cell] > uses[best] ? cell : best)
                .orElse(0);
        double share = uses[busiest] / request.count;
        if (share > HEAVY_SHARE && request.count >= ENOUGH_TRIALS_TO_JUDGE && request.limits.maxShare() == 1) {
            progress.warn(request.soFar.rois().name(busiest).replace("target", "Target") + " is a target in "
                    + Numbers.percent(share) + " of the new trials. If cells need time to recover, set rest or share.");
        }
        int listed = request.list.groups().size();
        long distinct = Stream.concat(request.list.groups().stream(), request.soFar.stimuli().stream())
                .filter(group -> !group.isBlank())
                .distinct()
                .count();
        int directions = request.soFar.rois().layout().targetCount();
        if (listed > 0 && distinct < directions) {
            progress.warn("The listed groups and the trials so far can fix at most " + distinct + " of the "
                    + directions + " directions of the connectivity, however often they are repeated.");
        }
        Limits limits = request.limits;
        long smaller = block.groups().stream()
                .filter(group -> !group.isBlank() && group.size() < limits.groupSize())
                .count();
        if (smaller > 0
                && listed == 0
                && (limits.restTrials() > 0 || limits.maxShare() < 1 || limits.spacingPixels() > 0)) {
            progress.warn(smaller + " of the groups have fewer than " + limits.groupSize() + " targets. Looser limits"
                    + " on rest, share or spacing would leave more cells free.");
        }
        Policy policy = request.settings.policy;
        if ((policy == Policy.UNIFORM || policy == Policy.RANDOM)
                && !request.settings.responders.trim().isEmpty()) {
            progress.warn("The " + policy.key() + " policy does not look at responses, so responders has no effect.");
        }
        if (policy != Policy.BAYES && request.settings.pairsFile != null) {
            progress.warn(
                    "The " + policy.key()
                            + " policy only keeps to the pairs' stimulated ROIs. To spare their responders and test their neighbours, use bayes.");
        }
        if (request.hasFocus() && block.forecast.exists()) {
            progress.warn("The forecast covers all pairs, not only those in focus.");
        }
    }

    /** Passes everything on, and keeps the warnings for the report. */
    private static Progress keeping(List<String> warnings, Progress listener) {
        return new Progress() {
            @Override
            public void step(String activity, double fractionDone) {
                listener.step(activity, fractionDone);
            }

            @Override
            public synchronized void warn(String plainWords) {
                warnings.add(plainWords);
                listener.warn(plainWords);
            }
        };
    }
}
