package org.activestim.formats.bruker;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.activestim.formats.HeapWatch;
import org.activestim.formats.Limits;
import org.activestim.formats.LitGroup;
import org.activestim.formats.LitGroup.Spot;

/** Plays a series on paper. Pulses that follow each other closely within one element are one trial. */
final class SeriesPlayback {
    /** With this much dark between them, repetitions or points are trials of their own rather than a train. */
    static final double GAP_BETWEEN_TRIALS_MILLIS = 300;

    interface Places {
        /** The points of a step, each with its weight for a power. */
        List<Spot> of(XmlElement step);
    }

    private final XmlElement root;
    private final Places places;
    private final List<LitGroup> trials = new ArrayList<>();
    private final HeapWatch heap;
    private final TrialUnit unit;
    private final boolean byNaparm;
    /** Naparm gives each group the power that its cells need, so only a group's own elements can be compared. */
    private final Map<String, Double> fullPowerOfGroup = new HashMap<>();

    private double clockMillis;

    private SeriesPlayback(XmlElement root, Places places, TrialUnit unit, boolean byNaparm) {
        this.unit = unit;
        this.byNaparm = byNaparm;
        this.root = root;
        this.places = places;
        // Each trial is about to become an event and a stimulus, which take far more room than it does.
        heap = new HeapWatch(root.file, 1);
    }

    static List<LitGroup> trials(XmlElement root, Places places, TrialUnit unit, boolean byNaparm) {
        SeriesPlayback protocol = new SeriesPlayback(root, places, unit, byNaparm);
        List<XmlElement> elements = root.children(MarkPointSeries.ELEMENT);
        if (byNaparm && NaparmPoints.isDummy(elements.get(0))) {
            elements.remove(0)
                    .children(MarkPointSeries.STEP)
                    .forEach(step -> protocol.clockMillis += step.amount("Duration", 0));
        }
        elements.forEach(element ->
                protocol.fullPowerOfGroup.merge(groupOf(element), element.amount(Vocabulary.POWER, 1), Math::max));
        for (XmlElement element : elements) {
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

    /** One for each of the element's {@code count} points. */
    static double[] weightsOf(XmlElement element, int count) {
        if (!element.has(Vocabulary.WEIGHTS)) {
            return DoubleStream.generate(() -> 1).limit(count).toArray();
        }
        double[] weights = element.amounts(Vocabulary.WEIGHTS);
        if (weights.length != count) {
            throw element.refusal(Vocabulary.WEIGHTS, "must have one number for each of its " + count + " points");
        }
        return weights;
    }

    /**
     * Whether the SLM shares the beam among the points, rather than the galvos visiting each in turn. Where the file
     * does not say, weights and 3D are the signs of an SLM.
     */
    private boolean isAtOnce(XmlElement element, XmlElement step) {
        String said = (step.has(Vocabulary.AT_ONCE) ? step : root).text(Vocabulary.AT_ONCE);
        return said.isEmpty()
                ? element.has(Vocabulary.WEIGHTS) || root.text("Use3D").equalsIgnoreCase("True")
                : said.equalsIgnoreCase("True");
    }

    private static String groupOf(XmlElement element) {
        return element.children(MarkPointSeries.STEP).stream()
                .map(step -> step.text("Indices"))
                .collect(Collectors.joining(";"));
    }

    private List<Spot> powered(List<Spot> points, XmlElement element, boolean atOnce) {
        double power = element.amount(Vocabulary.POWER, 1);
        double[] weights = weightsOf(element, points.size());
        double whole = atOnce
                ? Arrays.stream(weights).sum()
                : Arrays.stream(weights).max().orElse(1);
        double share = power > 0 ? power / fullPowerOfGroup.getOrDefault(groupOf(element), power) : 0;
        List<Spot> spots = new ArrayList<>();
        for (int at = 0; at < weights.length; at++) {
            Spot point = points.get(at);
            spots.add(point.withPower(byNaparm ? share * point.power() : power * weights[at] / whole));
        }
        return spots;
    }

    private void play(XmlElement element, XmlElement step) {
        boolean atOnce = byNaparm || isAtOnce(element, step);
        List<Spot> spots = powered(places.of(step), element, atOnce);
        int count = spots.size();
        double duration = step.amount("Duration", 0);
        double gap = step.amount("InterPointDelay", 0);
        double repetitions = Math.max(1, Math.floor(element.amount("Repetitions", 1)));
        boolean guessed = unit == TrialUnit.BY_TIMING;
        boolean slow = gap >= GAP_BETWEEN_TRIALS_MILLIS;
        boolean eachPoint =
                !atOnce && (guessed ? slow || triggerOf(element).equals("everypoint") : unit == TrialUnit.POINT);
        boolean eachRepetition = guessed ? slow || triggerOf(element).startsWith("every") : unit != TrialUnit.ELEMENT;
        double pulsesInTrial = (atOnce || eachPoint ? 1 : count) * (eachRepetition ? 1 : repetitions);
        int trialCount =
                Limits.TRIALS.check(root.file, (long) ((eachRepetition ? repetitions : 1) * (eachPoint ? count : 1)));
        clockMillis += step.amount("InitialDelay", 0);
        for (int trial = 0; trial < trialCount; trial++) {
            List<Spot> lit = eachPoint ? spots.subList(trial % count, trial % count + 1) : spots;
            add(
                    clockMillis,
                    pulsesInTrial * (duration + gap) - gap,
                    lit.stream().filter(spot -> spot.power() > 0).collect(Collectors.toList()));
            clockMillis += pulsesInTrial * (duration + gap);
        }
        // Naparm plans its rhythm with a delay after the last pulse too.
        clockMillis -= byNaparm ? 0 : gap;
    }

    private void add(double startMillis, double lightMillis, List<Spot> spots) {
        Limits.TRIALS.check(root.file, trials.size() + 1L);
        trials.add(new LitGroup(startMillis / 1e3, lightMillis / 1e3, spots));
        heap.add(500 + 100.0 * spots.size());
    }
}
