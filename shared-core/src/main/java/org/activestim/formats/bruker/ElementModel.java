package org.activestim.formats.bruker;

import static org.activestim.formats.bruker.Vocabulary.AT_ONCE;
import static org.activestim.formats.bruker.Vocabulary.POWER;
import static org.activestim.formats.bruker.Vocabulary.WEIGHTS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.activestim.recording.Stimulus;

/** An element of the user's series, to be copied with other targets. All that decides an export's power is here. */
final class ElementModel {
    /** Saved series give volts, which public examples keep within 5. */
    private static final double MOST_VOLTS = 10;
    /** Weights above this are taken for percent. */
    private static final double GREATEST_PLAIN_WEIGHT = 10;

    private static final double REST_MILLIS = 1000;

    final XmlElement element;
    final XmlElement step;
    final XmlElement[] points;
    private final XmlElement series;
    private final boolean sharesTheBeam;

    ElementModel(XmlElement series, XmlElement element, PointList list) {
        this.series = series;
        this.element = element;
        step = element.children(MarkPointSeries.STEP).get(0);
        points = list.pointsOf(step);
        // Only the word of the file rules out that all the light of a group would fall on fewer cells.
        sharesTheBeam = !(says("False", step) || says("False", series)) || says("True", step) || says("True", series);
    }

    /** The setting for each point, by which the weakest of several models is found. */
    double powerPerPoint() {
        return element.number(POWER) * weightFactor() / (sharesTheBeam ? points.length : 1);
    }

    /** Never above the template's, for the group or for one cell. A run's power is on another scale, so it gives 0. */
    double powerFor(Stimulus group) {
        if (group.isBlank() || isFromARun()) {
            return 0;
        }
        double share = sharesTheBeam ? Math.min(1, (double) group.size() / points.length) : 1;
        return element.number(POWER) * weightFactor() * share * weakestDrive(group);
    }

    /** The template's own, with any rest that it took from its iterations, and never so short that trials run together. */
    double delayMillis() {
        boolean alone = series.children(MarkPointSeries.ELEMENT).size() == 1;
        double delay = step.amount("InitialDelay", 0) + (alone ? series.amount("IterationDelay", 0) : 0);
        return SeriesPlayback.triggerOf(element).isEmpty() && delay < SeriesPlayback.GAP_BETWEEN_TRIALS_MILLIS
                ? REST_MILLIS
                : delay;
    }

    List<String> notes(List<Stimulus> block) {
        List<String> notes = new ArrayList<>();
        if (isFromARun()) {
            notes.add("The power is written as 0, because " + series.file.getFileName() + " was written by a run and"
                    + " gives power on the slider's scale, while a saved series counts volts. Set the power in"
                    + " PrairieView, or save your series there and add it as a template.");
        } else {
            notePower(block, notes);
        }
        if (delayMillis() != step.amount("InitialDelay", 0)) {
            notes.add("InitialDelay was raised to " + Math.round(delayMillis())
                    + " ms, so that the cells rest between trials.");
        }
        for (String name : Arrays.asList("VoltageOutputCategoryName", "VoltageOutputExperimentName", "parameterSet")) {
            if (!element.text(name).matches("|None|CurrentSettings")) {
                notes.add("Every trial has the template's " + name + ", " + element.text(name)
                        + ", whose contents ActiveStim cannot see. Check that it suits the new groups.");
            }
        }
        return notes;
    }

    String describe() {
        return "the element " + (step.has("Points") ? step.text("Points") : "with the points " + step.text("Indices"))
                + " of " + series.file.getFileName() + " (power " + element.text(POWER) + ", " + points.length
                + " points " + (sharesTheBeam ? "at once" : "one after another") + ", delay "
                + step.text("InitialDelay") + " ms)";
    }

    private void notePower(List<Stimulus> block, List<String> notes) {
        if (sharesTheBeam && block.stream().anyMatch(group -> !group.isBlank() && group.size() != points.length)) {
            notes.add("Some groups differ in size from the template's. The power setting is lowered in proportion for"
                    + " smaller ones and never raised for larger ones. Light is not proportional to the setting, so"
                    + " check it against your power calibration, or give a template with groups of this size.");
            if (!says("True", step) && !says("True", series)) {
                notes.add("The template has no " + AT_ONCE
                        + ". Its points were taken to be lit at once, which gives the" + " lower power.");
            }
        }
        if (element.has(WEIGHTS)) {
            notes.add("The template's " + WEIGHTS + " belongs to its own points and was left out."
                    + (weightFactor() < 1 ? " The power is lowered by the mean of those weights." : ""));
        }
        if (block.stream().anyMatch(group -> weakestDrive(group) < 1)) {
            notes.add("The export has one power for a whole group, so all its targets get the lowest of their drives."
                    + " Use the series, not groups.csv, as the log of this block.");
        }
        if (element.number(POWER) > MOST_VOLTS) {
            notes.add("The template's power, " + element.text(POWER) + ", is too high to be volts, as it is in the"
                    + " saved series that we know. Check the power in PrairieView after loading.");
        }
    }

    /** The weights may share the power out, or scale each point's part of it. The second gives less light. */
    private double weightFactor() {
        double[] weights = SeriesPlayback.weightsOf(element, points.length);
        double heaviest = Arrays.stream(weights).max().orElse(1);
        double whole = Math.max(heaviest, heaviest > GREATEST_PLAIN_WEIGHT ? 100 : 1);
        return Arrays.stream(weights).average().orElse(1) / whole;
    }

    private boolean isFromARun() {
        return series.name.equals(MarkPointSeries.RUN);
    }

    private static double weakestDrive(Stimulus group) {
        return IntStream.range(0, group.size()).mapToDouble(group::drive).reduce(1, Math::min);
    }

    private static boolean says(String answer, XmlElement tag) {
        return tag.text(AT_ONCE).equalsIgnoreCase(answer);
    }
}
