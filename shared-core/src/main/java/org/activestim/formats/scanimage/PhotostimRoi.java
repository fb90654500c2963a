package org.activestim.formats.scanimage;

import com.google.gson.JsonElement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.activestim.formats.LitGroup.Spot;
import org.activestim.formats.json.JsonFields;

/** One ROI of a photostimulation group: a pause, a stimulus or a park. */
final class PhotostimRoi {
    static final String PATTERN = "slmPattern";

    final JsonFields field;
    final double seconds;
    /** Whether it aims the beam at something, whatever the power. */
    final boolean aims;
    /** Of all beams together, in percent. */
    final double power;
    /** Rows of x and y from the centre in degrees, z and weight; empty without an SLM. */
    final List<double[]> pattern = new ArrayList<>();

    private PhotostimRoi(JsonFields roi) {
        List<JsonFields> fields = roi.objects("scanfields");
        if (fields.size() != 1) {
            throw roi.refusal("scanfields", "must hold one stimulus field");
        }
        field = fields.get(0);
        boolean enabled = isEnabled(roi) && isEnabled(field);
        seconds = enabled ? field.number("duration") * field.number("repetitions", 1) : 0;
        aims = enabled && !field.text("stimulusFunction").matches("(?s).*\\b(pause|park|waypoint)");
        power = aims
                ? Arrays.stream(field.numbers("powers"))
                        .filter(value -> value > 0)
                        .sum()
                : 0;
        if (aims && field.has(PATTERN) && field.raw().get(PATTERN).isJsonArray()) {
            readPattern(field.raw().getAsJsonArray(PATTERN).asList());
        } else if (aims && field.has(PATTERN) && field.object(PATTERN).has("_ArrayData_")) {
            throw field.refusal(PATTERN, "must be a list of rows");
        }
    }

    static List<PhotostimRoi> of(JsonFields group) {
        return group.has("rois")
                ? group.objects("rois").stream().map(PhotostimRoi::new).collect(Collectors.toList())
                : Collections.emptyList();
    }

    /** The SLM shares the beam among its spots by their weights. */
    List<Spot> spots(ImageLayout layout) {
        if (!(power > 0)) {
            return Collections.emptyList();
        }
        double[] centre = field.numbers("centerXY");
        if (centre.length != 2 || !Double.isFinite(centre[0] + centre[1])) {
            throw field.refusal("centerXY", "must be two numbers");
        }
        if (pattern.isEmpty()) {
            return Collections.singletonList(spotAt(layout, centre[0], centre[1], power));
        }
        double totalWeight = pattern.stream().mapToDouble(row -> row[3]).sum();
        return pattern.stream()
                .filter(row -> row[3] > 0)
                .map(row -> spotAt(layout, centre[0] + row[0], centre[1] + row[1], power * (row[3] / totalWeight))
                        .atDepth(row[2]))
                .collect(Collectors.toList());
    }

    /** A spot between mROI fields is put far outside the image, where it counts as a target without a cell. */
    private static Spot spotAt(ImageLayout layout, double xDegrees, double yDegrees, double power) {
        return layout.spotAt(xDegrees, yDegrees, power).orElseGet(() -> new Spot(-1, -1, power));
    }

    /** A pattern of one spot collapses to its row. */
    private void readPattern(List<JsonElement> entries) {
        if (!entries.isEmpty() && !entries.get(0).isJsonArray()) {
            addRow(entries);
            return;
        }
        for (JsonElement row : entries) {
            addRow(row.isJsonArray() ? row.getAsJsonArray().asList() : Collections.emptyList());
        }
    }

    private void addRow(List<JsonElement> entries) {
        double[] row = {Double.NaN, Double.NaN, 0, 1};
        for (int column = 0; column < Math.min(entries.size(), row.length); column++) {
            JsonElement entry = entries.get(column);
            row[column] =
                    entry.isJsonPrimitive() && entry.getAsJsonPrimitive().isNumber() ? entry.getAsDouble() : Double.NaN;
        }
        if (entries.size() > row.length || !Arrays.stream(row).allMatch(Double::isFinite) || row[3] < 0) {
            throw field.refusal(PATTERN, "must have rows of x, y, z and weight");
        }
        pattern.add(row);
    }

    static boolean isEnabled(JsonFields object) {
        return !object.has("enable") || !object.text("enable").matches("0|false");
    }
}
