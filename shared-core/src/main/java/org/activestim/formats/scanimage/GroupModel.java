package org.activestim.formats.scanimage;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import org.activestim.formats.LitGroup;
import org.activestim.formats.json.Json;
import org.activestim.formats.json.JsonFields;
import org.activestim.recording.Roi;
import org.activestim.recording.Segmentation;
import org.activestim.recording.Stimulus;

/** One of the user's groups, to be copied with other targets. Spirals, timing and depth stay as they are. */
final class GroupModel {
    private static final double SAME_PLACE_DEGREES = 1e-6;

    final int targets;
    /** How many targets the whole beam serves at the power of the brightest. */
    final double fullDrive;

    final double reachDegrees;

    private final JsonFields group;
    private final ScanField scanField;
    private final Step stimulus;
    private final int stimulusIndex;
    private final double heaviestWeight;
    /** Some labs point the galvos at one target, so that the undiffracted beam falls on it and on no other cell. */
    private final boolean centresOnTarget;

    private GroupModel(JsonFields group, ScanField scanField, Step stimulus, int stimulusIndex) {
        this.group = group;
        this.scanField = scanField;
        this.stimulus = stimulus;
        this.stimulusIndex = stimulusIndex;
        List<double[]> pattern = stimulus.pattern;
        targets = pattern.size();
        heaviestWeight = pattern.stream().mapToDouble(row -> row[3]).max().orElse(1);
        fullDrive = pattern.stream().mapToDouble(row -> row[3] / heaviestWeight).sum();
        reachDegrees = pattern.stream()
                .mapToDouble(row -> Math.hypot(row[0], row[1]))
                .max()
                .orElse(0);
        centresOnTarget = pattern.stream().anyMatch(row -> Math.hypot(row[0], row[1]) < SAME_PLACE_DEGREES);
    }

    /** Empty unless the group lights one SLM pattern at one depth. */
    static Optional<GroupModel> of(JsonFields group, ScanField scanField) {
        List<Step> steps = Step.of(group);
        List<Step> aimed = steps.stream().filter(step -> step.aims).collect(Collectors.toList());
        if (aimed.size() != 1
                || aimed.get(0).spots(scanField).isEmpty()
                || aimed.get(0).pattern.stream()
                                .mapToDouble(row -> row[2] + 0.0)
                                .distinct()
                                .count()
                        != 1) {
            return Optional.empty();
        }
        return Optional.of(new GroupModel(group, scanField, aimed.get(0), steps.indexOf(aimed.get(0))));
    }

    /** A blank keeps the model's own pattern and timing, with no power. */
    JsonObject imitate(String name, Stimulus wanted, Segmentation segmentation, Random identifiers) {
        JsonObject copy = group.raw().deepCopy();
        copy.addProperty("name", name);
        JsonObject field = item(item(copy.get("rois"), stimulusIndex).get("scanfields"), 0);
        double share = Math.min(1, wanted.totalDrive() / fullDrive);
        double[] powers = Arrays.stream(stimulus.field.numbers("powers"))
                .map(power -> power * share)
                .toArray();
        if (share < 1) {
            field.add("powers", powers.length == 1 ? Json.array(powers).get(0) : Json.array(powers));
        }
        if (!wanted.isBlank()) {
            List<double[]> places = placesOf(wanted, segmentation);
            double[] centre = centreOf(places);
            JsonArray pattern = new JsonArray();
            for (int target = 0; target < places.size(); target++) {
                double[] place = places.get(target);
                pattern.add(Json.array(
                        place[0] - centre[0],
                        place[1] - centre[1],
                        stimulus.pattern.get(0)[2],
                        heaviestWeight * wanted.drive(target)));
            }
            field.add("centerXY", Json.array(centre));
            field.add(Step.PATTERN, pattern.size() == 1 ? pattern.get(0) : pattern);
        }
        renew(copy, identifiers);
        return copy;
    }

    /** How far the SLM must throw the outermost target, in degrees. */
    double reachOf(Stimulus wanted, Segmentation segmentation) {
        List<double[]> places = placesOf(wanted, segmentation);
        return places.isEmpty() ? 0 : farthest(places, centreOf(places));
    }

    private List<double[]> placesOf(Stimulus wanted, Segmentation segmentation) {
        List<double[]> places = new ArrayList<>();
        for (int target = 0; target < wanted.size(); target++) {
            Roi roi = segmentation.cells().get(wanted.cell(target));
            places.add(scanField.degreesAt(
                    LitGroup.fractionOf(
                            roi.centreXPixels(), segmentation.field().widthPixels()),
                    LitGroup.fractionOf(
                            roi.centreYPixels(), segmentation.field().heightPixels())));
        }
        return places;
    }

    private double[] centreOf(List<double[]> places) {
        double[] mean = new double[2];
        Arrays.setAll(
                mean,
                axis -> places.stream()
                        .mapToDouble(place -> place[axis])
                        .average()
                        .orElse(0));
        return centresOnTarget
                ? places.stream()
                        .min(Comparator.comparingDouble(place -> farthest(places, place)))
                        .orElse(mean)
                : mean;
    }

    private static double farthest(List<double[]> places, double[] centre) {
        return places.stream()
                .mapToDouble(place -> Math.hypot(place[0] - centre[0], place[1] - centre[1]))
                .max()
                .orElse(0);
    }

    private static JsonObject item(JsonElement listOrOne, int index) {
        return (listOrOne.isJsonArray() ? listOrOne.getAsJsonArray().get(index) : listOrOne).getAsJsonObject();
    }

    /** ScanImage tells ROIs apart by identifier, so no copy may keep its model's. */
    private static void renew(JsonElement element, Random identifiers) {
        if (element.isJsonArray()) {
            element.getAsJsonArray().forEach(item -> renew(item, identifiers));
        } else if (element.isJsonObject()) {
            JsonObject object = element.getAsJsonObject();
            if (object.has("roiUuid")) {
                // Few enough bits to survive being read as a double.
                long identifier = identifiers.nextLong() >>> 11;
                object.addProperty("roiUuid", Long.toHexString(identifier).toUpperCase(Locale.ROOT));
                object.addProperty("roiUuiduint64", identifier);
            }
            object.asMap().values().forEach(value -> renew(value, identifiers));
        }
    }
}
