package org.activestim.loop.decide;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.activestim.design.Limits;
import org.activestim.loop.journal.ServedJournal;
import org.activestim.loop.journal.ServedTrial;
import org.activestim.recording.Stimulus;
import org.activestim.task.Internal;
import org.activestim.task.Threads;
import org.jspecify.annotations.Nullable;

/**
 * The deciding half of a loop whose rig fires for itself. Unlike {@link OnlineExperiment}, it knows no protocol and
 * takes no trial directly: it learns from whatever has reached its journal, in whatever order. Any thread may call.
 */
@Internal
public final class ServedExperiment implements AutoCloseable {
    private static final long STOP_MILLIS = 2000;

    private final ServedJournal journal;
    private final Limits limits;
    private final GroupChooser chooser;
    private final ServedRefits refits;
    private @Nullable Thread refitter;

    /** Rests and shares go on from the groups in the journal. */
    public ServedExperiment(ServedJournal journal, DesignAim aim, Limits limits, RefitSetup.Fitter fitter) {
        this.journal = journal;
        this.limits = limits;
        chooser = new GroupChooser(aim, limits, journal.handedOut());
        refits = new ServedRefits(journal, aim, limits, fitter);
    }

    /** Starts refitting in the background, at first or after {@link #close}. */
    public synchronized void start() {
        Thread earlier = refitter;
        refitter = Threads.daemon("refit", Thread.MIN_PRIORITY, () -> {
            if (earlier != null) {
                Threads.join(earlier, Integer.MAX_VALUE);
            }
            refits.run();
        });
        refitter.start();
    }

    /** New groups by their ids, from the latest fit that exists. They are on the disk when this returns. */
    public Map<Integer, Stimulus> next(int count) {
        Map<Integer, Stimulus> groups = new LinkedHashMap<>();
        synchronized (chooser) {
            while (groups.size() < count) {
                Stimulus group = chooser.propose(refits.latest, cell -> true);
                groups.put(journal.handOut(group), group);
                chooser.record(group);
            }
        }
        journal.sync();
        return groups;
    }

    /** Empty until there is a fit of some trials. */
    public Optional<LiveFit> latestFit() {
        return Optional.ofNullable(refits.latest).filter(fit -> fit.trialCount > 0);
    }

    public ErrorCourse errorCourse() {
        return refits.course;
    }

    /** What is amiss now. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>(refits.warnings);
        if (breaksRest()) {
            warnings.add("Some cells were given less than their rest of " + limits.restTrials() + " trials, because"
                    + " groups were skipped or given out of order. The script fires, so the limit only advises.");
        }
        return warnings;
    }

    /** Interrupts the refit under way. */
    @Override
    public synchronized void close() {
        if (refitter != null) {
            refitter.interrupt();
            Threads.join(refitter, STOP_MILLIS);
        }
    }

    private boolean breaksRest() {
        long[] restedAtTrial = new long[journal.cells().cells().size()];
        long count = 0;
        for (ServedTrial trial : journal.trials()) {
            for (int target = 0; target < trial.stimulus.size(); target++) {
                if (restedAtTrial[trial.stimulus.cell(target)] > count) {
                    return true;
                }
                restedAtTrial[trial.stimulus.cell(target)] = count + 1 + limits.restTrials();
            }
            count++;
        }
        return false;
    }
}
