package org.activestim.loop.decide;

import static org.activestim.loop.support.Checks.plain;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.activestim.design.Limits;
import org.activestim.loop.Clock;
import org.activestim.loop.Protocol;
import org.activestim.loop.Pulse;
import org.activestim.loop.imaging.Shift;
import org.activestim.loop.journal.FrameKind;
import org.activestim.loop.journal.JournalReader;
import org.activestim.loop.journal.JournalWriter;
import org.activestim.loop.journal.TrialTimeline;
import org.activestim.recording.Stimulus;
import org.activestim.recording.StimulusLog;
import org.activestim.task.Heap;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/**
 * The deciding half of a closed loop: traces and given trials go in, groups come out, and all of it is journalled. It
 * knows no camera, mask or gate, and it never waits for a fit.
 *
 * <p>One thread calls {@link #propose} and {@link #commit}. One thread, the same or another, calls the rest, with
 * trials and frames in the order in which they happened.
 */
@Internal
public final class OnlineExperiment {
    private static final double USUAL_FRAMES_PER_SECOND = 30;

    private final Protocol protocol;
    private final JournalWriter journal;
    private final Consumer<String> warnings;
    private final GroupChooser chooser;
    private final RecentTraces traces;
    private final Refits refits;
    private final ResponseMonitor responses;
    private final TrialTimeline timeline = new TrialTimeline();
    private final Set<String> noted = new HashSet<>();
    private int trialCount;

    /**
     * Starts the first fit.
     *
     * @param journal with this session's record written
     * @param resumed what the journal held before this session
     * @param warnings hears each note once
     */
    public OnlineExperiment(
            DesignRules rules,
            Limits limits,
            long framePeriodNanos,
            JournalWriter journal,
            @Nullable JournalReader resumed,
            RefitSetup fitting,
            Consumer<String> warnings) {
        protocol = rules.protocol;
        this.journal = journal;
        this.warnings = warnings;
        List<Stimulus> past =
                resumed == null ? Collections.emptyList() : resumed.log().stimuli();
        trialCount = past.size();
        chooser = new GroupChooser(rules.aim, limits, past);
        traces = new RecentTraces(
                rules.cells,
                framePeriodNanos,
                protocol.trialMillis(),
                protocol.train().spanMillis() + protocol.frameDelayMillis() + Clock.millisOf(framePeriodNanos),
                RecentTraces.KEPT_TRIALS);
        responses = new ResponseMonitor(rules.cells.size(), 1e9 / framePeriodNanos);
        refits = new Refits(
                new OnlineEstimator(rules, limits, fitting.fitter),
                traces,
                fitting.worker,
                protocol.refitTrials(),
                resumed);
    }

    /** Refuses a run whose recent traces, responses and square matrices would not fit the heap. */
    public static void requireHeap(Protocol protocol, int cellCount) {
        double trials = protocol.minutes() > 0
                ? Math.min(protocol.trialCount(), 60_000 * protocol.minutes() / protocol.trialMillis())
                : protocol.trialCount();
        double recentTrials = Math.min(trials, RecentTraces.KEPT_TRIALS + Refits.GROWTH * trials);
        double frames = recentTrials * protocol.trialMillis() / 1000 * USUAL_FRAMES_PER_SECOND;
        Heap.require(
                "A run of " + Math.round(trials) + " trials with " + cellCount + " cells",
                cellCount * (20 * frames + 32 * trials + 80.0 * cellCount));
    }

    /** The next group, among the cells that are allowed now. It counts once it is committed. */
    public Stimulus propose(IntPredicate allowed) {
        return chooser.propose(refits.latest(), allowed);
    }

    /** Counts a group towards rests and shares: the one proposed, or what the rig can give of it. */
    public void commit(Stimulus stimulus) {
        chooser.record(stimulus);
    }

    /** Returns once the next trial is on the disk. Any thread may call. */
    public void plan(Stimulus stimulus, double totalMilliwatts) {
        journal.planned(stimulus, totalMilliwatts);
    }

    /** The trial that was planned last has been given. It begins with the next frame that is lit. */
    public void given(Stimulus stimulus, long dueNanos, Pulse pulse, boolean withLight) {
        journal.fired(dueNanos, pulse, true);
        timeline.fired(stimulus);
        traces.fired(stimulus);
        responses.fired(withLight ? stimulus : Stimulus.BLANK);
        trialCount++;
    }

    /** One frame's traces, a value for each cell. The arrays are not kept. */
    public void frame(long endNanos, FrameKind kind, Shift shift, float[] fluorescence, float[] neuropil) {
        journal.frame(endNanos, kind, shift, fluorescence, neuropil);
        traces.add(kind, fluorescence, neuropil);
        timeline.frame(kind == FrameKind.LIT);
        if (kind == FrameKind.LIT) {
            responses.addLit();
        } else if (kind == FrameKind.GOOD) {
            responses.add(fluorescence, neuropil);
        }
    }

    /** The latest trial's light went on until the frame that has this many after it. */
    public void extendLight(int framesSince) {
        timeline.extendLight(framesSince);
        traces.extendLight(framesSince);
        journal.lateLight(framesSince);
    }

    /** Call it once each trial's frames are in. Says why the trials should pause, if the light has stopped working. */
    public Optional<String> judgeLatestTrial() {
        ResponseMonitor.Failure failure = responses.judge().orElse(null);
        if (failure == null) {
            return Optional.empty();
        }
        if (!protocol.pausesWithoutResponse()) {
            note(failure.cause());
            return Optional.empty();
        }
        journal.failedTrials(failure.trialCount);
        traces.forgetLatest(failure.trialCount);
        note(failure.cause() + " Trials " + (trialCount - failure.trialCount + 1) + " to " + trialCount
                + " are left out.");
        return Optional.of(failure.cause());
    }

    /** Takes in a refit that has finished, and returns it; starts another if there are enough new trials. */
    public Optional<LiveFit> poll() throws InterruptedException {
        Optional<LiveFit> fresh = refits.poll(this::note);
        fresh.filter(fit -> fit.hasNewTrials).ifPresent(fit -> journal.fit(fit.trialCount, fit.expectedError));
        return fresh;
    }

    /** Tells the operator now, and through the journal whoever fits it later. */
    public void note(String plainWords) {
        if (noted.add(plainWords)) {
            journal.note(plainWords);
            warnings.accept(plainWords);
        }
    }

    /** Of all sessions, blanks included. */
    public int trialCount() {
        return trialCount;
    }

    /** This session's trials that a frame has shown. */
    public int shownTrials() {
        return timeline.trialCount();
    }

    /** One of those, with frames counted from the session's first. */
    public StimulusLog shownTrial(int trial) {
        return timeline.log(trial, trial + 1, 0);
    }

    /** Empty while the protocol has more to do. */
    public Optional<String> finishedBecause(double elapsedSeconds) {
        LiveFit fit = refits.latest();
        if (trialCount >= protocol.trialCount()) {
            return Optional.of("Finished: all " + protocol.trialCount() + " trials were given.");
        }
        if (protocol.minutes() > 0 && elapsedSeconds >= 60 * protocol.minutes()) {
            return Optional.of("Finished: the time is up.");
        }
        if (protocol.targetError() > 0
                && fit != null
                && fit.trialCount > 0
                && fit.expectedError <= protocol.targetError()) {
            return Optional.of("Finished: the expected error is down to " + plain(fit.expectedError) + ".");
        }
        return Optional.empty();
    }
}
