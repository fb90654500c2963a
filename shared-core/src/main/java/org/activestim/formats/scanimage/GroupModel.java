package org.activestim.formats.scanimage;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.activestim.formats.LitGroup;
import org.activestim.formats.json.Json;
import org.activestim.formats.json.JsonFields;
import org.activestim.recording.Roi;
import org.activestim.recording.Segmentation;
import org.activestim.recording.Stimulus;

/** One of the user's groups, to be copied with other targets. All that decides an export's power is here. */
final class GroupModel {
    private static final double SAME_PLACE_DEGREES = 1e-6;

    final int targets;
    /** How many targets the whole beam serves at the power of the weakest, which no new target exceeds. */
    final double fullDrive;

    final double reachDegrees;
    final PhotostimRoi stimulus;
    final GroupReview review;

    private final ImageLayout layout;
    private final List<PhotostimRoi> steps;
    private final double heaviestWeight;
    /** Some labs point the galvos at one target, so that the undiffracted beam falls on it and on no other cell. */
    private final boolean centresOnTarget;

    private GroupModel(JsonFields group, ImageLayout layout, List<PhotostimRoi> steps, PhotostimRoi stimulus) {
        this.layout = layout;
        this.steps = steps;
        this.stimulus = stimulus;
        review = new GroupReview(group.raw());
        List<double[]> pattern =
                stimulus.pattern.stream().filter(row -> row[3] > 0).collect(Collectors.toList());
        DoubleSummaryStatistics weights =
                pattern.stream().mapToDouble(row -> row[3]).summaryStatistics();
        targets = pattern.size();
        heaviestWeight = weights.getMax();
        fullDrive =
                pattern.stream().mapToDouble(row -> row[3] / weights.getMin()).sum();
        reachDegrees = pattern.stream()
                .mapToDouble(row -> Math.hypot(row[0], row[1]))
                .max()
                .orElse(0);
        centresOnTarget = pattern.stream().anyMatch(row -> Math.hypot(row[0], row[1]) < SAME_PLACE_DEGREES);
    }

    /** Empty unless the group lights one SLM pattern. */
    static Optional<GroupModel> of(JsonFields group, ImageLayout layout) {
        List<PhotostimRoi> steps = PhotostimRoi.of(group);
        List<PhotostimRoi> aimed = steps.stream().filter(step -> step.aims).collect(Collectors.toList());
        return aimed.size() != 1
                        || aimed.get(0).pattern.isEmpty()
                        || aimed.get(0).spots(layout).isEmpty()
                ? Optional.empty()
                : Optional.of(new GroupModel(group, layout, steps, aimed.get(0)));
    }

    double powerPerTarget() {
        return stimulus.power / fullDrive;
    }

    /** A blank keeps the model's own pattern and timing, with no power. */
    JsonObject imitate(
            String name,
            Stimulus wanted,
            Segmentation segmentation,
            ToDoubleFunction<Roi> depthOf,
            Random identifiers) {
        JsonObject copy = review.cleaned.deepCopy();
        copy.addProperty("name", name);
        double share = review.doubtsThePower() ? 0 : Math.min(1, wanted.totalDrive() / fullDrive);
        for (int at = 0; at < steps.size(); at++) {
            JsonObject roi = item(copy.get("rois"), at);
            JsonObject field = item(roi.get("scanfields"), 0);
            boolean lit = steps.get(at) == stimulus;
            scalePowers(field, lit ? share : 0);
            if (hasOwnPowers(roi)) {
                scalePowers(roi, lit ? share : 0);
            }
            if (lit && !wanted.isBlank()) {
                aim(field, wanted, segmentation, depthOf);
            }
        }
        renew(copy, identifiers);
        return copy;
    }

    List<String> notes() {
        List<String> notes = new ArrayList<>();
        if (fullDrive > targets + 1e-6) {
            notes.add("The template's targets have unequal weights, which were not copied. No cell gets more power than"
                    + " the weakest of them did.");
        }
        if (steps.stream().anyMatch(step -> step != stimulus && powersOf(step).anyMatch(power -> power != 0))) {
            notes.add("A pause, park or disabled step of the template may have power. It is written as 0.");
        }
        if (powersOf(stimulus).anyMatch(Double::isNaN)) {
            notes.add("One of the template's powers is not a number, and is written as 0.");
        }
        notes.addAll(review.notesOnAnExport());
        return notes;
    }

    private void aim(JsonObject field, Stimulus wanted, Segmentation segmentation, ToDoubleFunction<Roi> depthOf) {
        List<double[]> places = placesOf(wanted, segmentation);
        double[] centre = centreOf(places);
        JsonArray pattern = new JsonArray();
        for (int target = 0; target < places.size(); target++) {
            double[] place = places.get(target);
            pattern.add(Json.array(
                    place[0] - centre[0],
                    place[1] - centre[1],
                    depthOf.applyAsDouble(segmentation.cells().get(wanted.cell(target))),
                    heaviestWeight * wanted.drive(target)));
        }
        field.add("centerXY", Json.array(centre));
        field.add(PhotostimRoi.PATTERN, pattern.size() == 1 ? pattern.get(0) : pattern);
    }

    private static DoubleStream powersOf(PhotostimRoi step) {
        JsonElement powers = step.field.raw().get("powers");
        return powers == null ? DoubleStream.empty() : valuesOf(powers);
    }

    /** NaN for an entry that is no number, which may leave the beam at a power of ScanImage's choice. */
    private static DoubleStream valuesOf(JsonElement powers) {
        return (powers.isJsonArray() ? powers.getAsJsonArray().asList() : Collections.singletonList(powers))
                .stream()
                        .mapToDouble(value -> value.isJsonPrimitive()
                                        && value.getAsJsonPrimitive().isNumber()
                                ? value.getAsDouble()
                                : Double.NaN);
    }

    private static boolean hasOwnPowers(JsonObject roi) {
        return roi.has("powers") && valuesOf(roi.get("powers")).anyMatch(power -> power > 0);
    }

    private static void scalePowers(JsonObject owner, double share) {
        double[] powers = owner.has("powers")
                ? valuesOf(owner.get("powers"))
                        .map(power -> power > 0 ? power * share : 0)
                        .toArray()
                : new double[0];
        owner.add(
                "powers",
                powers.length > 1
                        ? Json.array(powers)
                        : new JsonPrimitive(Arrays.stream(powers).sum()));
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
            places.add(layout.degreesAt(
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
