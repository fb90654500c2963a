package org.activestim.formats.bruker;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.activestim.formats.HeapWatch;
import org.activestim.formats.Limits;
import org.activestim.formats.LitGroup;
import org.activestim.formats.LitGroup.Spot;

/** Plays a series on paper. Pulses that follow each other closely within one element are one trial. */
final class Protocol {
    /** With this much dark between them, repetitions or points are trials of their own rather than a train. */
    private static final double GAP_BETWEEN_TRIALS_MILLIS = 300;

    interface Places {
        /** The points of a step, each with this power. */
        List<Spot> of(XmlElement step, double power);
    }

    private final XmlElement root;
    private final Places places;
    private final List<LitGroup> trials = new ArrayList<>();
    private final HeapWatch heap;
    private double clockMillis;

    private Protocol(XmlElement root, Places places) {
        this.root = root;
        this.places = places;
        // Each trial is about to become an event and a stimulus, which take far more room than it does.
        heap = new HeapWatch(root.file, 1);
    }

    static List<LitGroup> trials(XmlElement root, Places places) {
        Protocol protocol = new Protocol(root, places);
        for (XmlElement element : root.children(MarkPointSeries.ELEMENT)) {
            element.children(MarkPointSeries.STEP).forEach(step -> protocol.play(element, step));
        }
        List<LitGroup> once = new ArrayList<>(protocol.trials);
        double iterations = Math.floor(root.amount("Iterations", 1));
        Limits.TRIALS.check(root.file, (long) (iterations * Math.max(once.size(), 1)));
        double periodMillis = protocol.clockMillis + root.amount("IterationDelay", 0);
        for (int iteration = 1; iteration < iterations; iteration++) {
            for (LitGroup trial : once) {
                protocol.add(
                        iteration * periodMillis + 1e3 * trial.startSeconds(),
                        1e3 * trial.lightSeconds(),
                        trial.spots());
            }
        }
        return protocol.trials;
    }

    /** Empty when the element waits for none; otherwise such as "firstrepetition" or "everypoint". */
    static String triggerOf(XmlElement element) {
        String frequency = element.text("TriggerFrequency").replace(" ", "").toLowerCase(Locale.ROOT);
        return frequency.matches("none|never")
                        || element.text("TriggerSelection").equalsIgnoreCase("None")
                ? ""
                : frequency;
    }

    /** Whether the SLM shares the beam among the points, rather than the galvos visiting each in turn. */
    static boolean isAtOnce(XmlElement root, XmlElement step) {
        return (step.has("AllPointsAtOnce") ? step : root)
                .text("AllPointsAtOnce")
                .equalsIgnoreCase("True");
    }

    private void play(XmlElement element, XmlElement step) {
        boolean atOnce = isAtOnce(root, step);
        int count = places.of(step, 0).size();
        double power = element.amount("UncagingLaserPower", 1);
        List<Spot> spots = places.of(step, atOnce ? power / count : power);
        double duration = step.amount("Duration", 0);
        double gap = step.amount("InterPointDelay", 0);
        double repetitions = Math.max(1, Math.floor(element.amount("Repetitions", 1)));
        boolean slow = gap >= GAP_BETWEEN_TRIALS_MILLIS;
        boolean eachPoint = !atOnce && (slow || triggerOf(element).equals("everypoint"));
        boolean eachRepetition = slow || triggerOf(element).startsWith("every");
        double pulsesInTrial = (atOnce || eachPoint ? 1 : count) * (eachRepetition ? 1 : repetitions);
        int trialCount =
                Limits.TRIALS.check(root.file, (long) ((eachRepetition ? repetitions : 1) * (eachPoint ? count : 1)));
        clockMillis += step.amount("InitialDelay", 0);
        for (int trial = 0; trial < trialCount; trial++) {
            List<Spot> lit = eachPoint ? spots.subList(trial % count, trial % count + 1) : spots;
            add(clockMillis, pulsesInTrial * (duration + gap) - gap, power > 0 ? lit : Collections.emptyList());
            clockMillis += pulsesInTrial * (duration + gap);
        }
        clockMillis -= gap;
    }

    private void add(double startMillis, double lightMillis, List<Spot> spots) {
        Limits.TRIALS.check(root.file, trials.size() + 1L);
        trials.add(new LitGroup(startMillis / 1e3, lightMillis / 1e3, spots));
        heap.add(500 + 100.0 * spots.size());
    }
}
