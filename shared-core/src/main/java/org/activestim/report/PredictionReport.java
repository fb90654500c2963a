package org.activestim.report;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.dynamics.ArModel;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Stimulus;

/** The page for a model's predicted responses over time. */
public final class PredictionReport {
    private static final int MOST_GROUPS = 6;
    private static final int MOST_CELLS = 6;

    private PredictionReport() {}

    /** Each group has a name, and a response that is frames x cells. */
    public static Page of(
            ArModel model,
            Map<String, Stimulus> groups,
            List<Matrix> responses,
            OptionalDouble frameRateHertz,
            String subtitle,
            List<String> warnings) {
        Page page = new Page("Predicted responses", subtitle)
                .headline(Numbers.count(groups.size()), groups.size() == 1 ? "group" : "groups")
                .headline(Numbers.count(model.rois().size()), "cells")
                .headline(Numbers.count(responses.get(0).rows()), "frames")
                .warnings(warnings);
        int shown = 0;
        for (Map.Entry<String, Stimulus> group : groups.entrySet()) {
            if (shown == MOST_GROUPS) {
                page.section("The other groups").text("They are in responses.csv and responses.npy.");
                break;
            }
            Stimulus stimulus = group.getValue();
            String targets = stimulus.cells()
                    .mapToObj(cell -> Integer.toString(model.rois().get(cell).number()))
                    .collect(Collectors.joining(", "));
            Section section = page.section("Group " + group.getKey()).text("ROIs stimulated: " + targets + ".");
            show(section, model, stimulus, responses.get(shown++), frameRateHertz, "activity");
        }
        return page;
    }

    /** The strongest direct and indirect responses, side by side. */
    static void show(
            Section section,
            ArModel model,
            Stimulus group,
            Matrix response,
            OptionalDouble frameRateHertz,
            String unit) {
        double rate = frameRateHertz.orElse(1);
        double[] times = Vectors.of(response.rows(), frame -> frame / rate);
        double[] sizes = Vectors.of(
                response.columns(),
                cell -> Arrays.stream(response.column(cell))
                        .filter(Double::isFinite)
                        .map(Math::abs)
                        .sum());
        Figure[] charts = new Figure[2];
        for (int side = 0; side < charts.length; side++) {
            boolean direct = side == 0;
            Chart chart = new Chart(
                            direct ? "The stimulated cells that respond most" : "The other cells that respond most",
                            (frameRateHertz.isPresent() ? "Seconds" : "Frames") + " from the onset",
                            "Change in " + unit)
                    .shade(0, model.pulse().litFrames() / rate)
                    .caption(
                            model.pulse().hiddenFrames() > 0
                                    ? "The stripe is the light, which hides the first frames."
                                    : "The stripe is the light.");
            IntStream.of(Indices.descending(sizes))
                    .filter(cell -> (group.driveOf(cell) > 0) == direct)
                    .limit(MOST_CELLS)
                    .forEachOrdered(
                            cell -> chart.line("ROI " + model.rois().get(cell).number(), times, response.column(cell)));
            charts[side] = chart;
        }
        section.show(charts);
    }
}
