package org.activestim.workflow.serve;

import static org.activestim.loop.support.Checks.plain;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;
import org.activestim.formats.json.Json;
import org.activestim.loop.Clock;
import org.activestim.loop.Pulse;
import org.activestim.loop.journal.CellDoses;
import org.activestim.loop.journal.ServedJournal;
import org.activestim.loop.journal.ServedTrial;
import org.activestim.loop.safety.Dose;
import org.activestim.loop.safety.DoseLedger;
import org.activestim.recording.Stimulus;

/**
 * The reported trials, entered in the ledger that guards the Micro-Manager loop. Here it can only advise. Time is counted
 * in frames, and a trial's light is spread over those that were reported as lit. Any thread may ask.
 */
final class DoseAccount {
    private static final double ROUNDING = 1 + 1e-9;

    private final ServedLight light;
    private final ServedJournal journal;
    private DoseLedger ledger;
    private double[] cellMillijoules;
    private List<ServedTrial> entered = new ArrayList<>();
    private long endNanos;
    private double highestAverageMilliwatts;
    private int unrestedTrials;

    DoseAccount(ServedLight light, ServedJournal journal) {
        this.light = light;
        this.journal = journal;
        ledger = new DoseLedger(light.limits);
        cellMillijoules = new double[journal.cells().cells().size()];
    }

    /** The first frame at which the limits allow this group, after the trials that have been reported. */
    synchronized long earliestFrame(Stimulus group) {
        catchUp();
        long nanos = group.isBlank() ? endNanos : ledger.earliestNanos(light.doseOf(group), endNanos);
        return (long) Math.ceil(nanos / 1e9 * journal.frameRateHertz() - 1e-6);
    }

    synchronized double[] cellMillijoules() {
        catchUp();
        return cellMillijoules;
    }

    synchronized JsonObject status() {
        JsonObject status = new JsonObject();
        status.add("cellMillijoules", Json.array(cellMillijoules()));
        status.addProperty("averageMilliwatts", ledger.averageMilliwatts(endNanos));
        status.addProperty("highestAverageMilliwatts", highestAverageMilliwatts);
        return status;
    }

    synchronized List<String> warnings() {
        catchUp();
        List<String> warnings = new ArrayList<>();
        String advice = " The script fires, so the limit only advises.";
        if (highestAverageMilliwatts > light.limits.averageMilliwatts() * ROUNDING) {
            warnings.add("The light at the cells averaged up to " + plain(highestAverageMilliwatts) + " mW over "
                    + plain(light.limits.averagingSeconds()) + " s, above maxaverage, "
                    + plain(light.limits.averageMilliwatts()) + " mW. Slow the trials, or use smaller groups."
                    + advice);
        }
        if (unrestedTrials > 0) {
            warnings.add("In " + unrestedTrials + " of the trials a cell had rested for less than minrest, "
                    + plain(light.limits.restSeconds()) + " s. Raise rest, or slow the trials." + advice);
        }
        return warnings;
    }

    /** The ledger takes pulses in order, so a late report has all entered again. */
    private void catchUp() {
        List<ServedTrial> trials = journal.trials();
        if (!trials.subList(0, entered.size()).equals(entered)) {
            entered = new ArrayList<>();
            ledger = new DoseLedger(light.limits);
            cellMillijoules = new double[cellMillijoules.length];
            endNanos = 0;
            highestAverageMilliwatts = 0;
            unrestedTrials = 0;
        }
        trials.subList(entered.size(), trials.size()).forEach(this::enter);
        entered = trials;
    }

    private void enter(ServedTrial trial) {
        long start = nanosAt(trial.onsetFrame);
        long litNanos = Clock.nanosOf(light.litMillis);
        Dose dose = light.doseOf(trial.stimulus);
        Pulse pulse = new Pulse(
                start,
                Math.max(start + litNanos, nanosAt((long) trial.onsetFrame + trial.durationFrames)),
                litNanos,
                dose.totalMilliwatts);
        unrestedTrials += light.limits.restSeconds() > 0 && ledger.restedNanos(dose, start) > start + 1 ? 1 : 0;
        ledger.record(dose.cells, pulse);
        endNanos = Math.max(endNanos, pulse.endNanos());
        highestAverageMilliwatts = Math.max(highestAverageMilliwatts, ledger.averageMilliwatts(endNanos));
        cellMillijoules =
                CellDoses.plus(cellMillijoules, trial.stimulus, light.cellMilliwatts, dose.totalMilliwatts, pulse);
    }

    private long nanosAt(long frame) {
        return Math.round(1e9 * frame / journal.frameRateHertz());
    }
}
