package org.activestim.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.design.ErrorCurves;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Vectors;
import org.activestim.response.Activity;
import org.activestim.response.TriggeredTrace;
import org.activestim.results.FitChecks;
import org.activestim.results.FitResult;

/** Whether the light did what was asked. */
final class DirectSection {
    private static final int MOST_CELLS = 40;

    private DirectSection() {}

    static void addTo(Page page, FitResult result, FitChecks checks) {
        int[] targeted = checks.coverage().recordedTargets();
        if (targeted.length == 0) {
            return;
        }
        double[] direct = Arrays.stream(targeted)
                .mapToDouble(cell -> result.connectivity().effects().get(cell, cell))
                .toArray();
        List<Figure> charts = new ArrayList<>();
        charts.add(
                new Chart("Response of each targeted cell", "Direct response (" + FitReport.unit(result) + ")", "Cells")
                        .histogram("", direct));
        result.activity().ifPresent(activity -> charts.add(timeCourse(activity, targeted)));
        String share = checks.respondingShare().isPresent()
                ? " For " + Numbers.percent(checks.respondingShare().getAsDouble())
                        + " of the targeted cells the 95% interval is clear of zero."
                : "";
        page.section("Direct responses")
                .text("The median response of a cell to its own stimulation is "
                        + Numbers.brief(Vectors.median(direct)) + "." + share
                        + " Effects are per stimulation, not per spike, so a cell that responds weakly also seems to"
                        + " send weakly.")
                .show(charts.toArray(new Figure[0]));
    }

    private static Chart timeCourse(Activity activity, int[] targeted) {
        int shown = Math.min(MOST_CELLS, targeted.length);
        int[] cells = Indices.of(shown, index -> targeted[index * targeted.length / shown]);
        TimeAxis time = new TimeAxis(activity);
        Chart chart = time.chart("Time course").caption("Mean and standard error over " + shown + " targeted cells.");
        addMean(chart, "When spared", time, cells, cell -> TriggeredTrace.whenNotTargeting(activity, cell, cell));
        addMean(chart, "When targeted", time, cells, cell -> TriggeredTrace.whenTargeting(activity, cell, cell));
        return chart;
    }

    private static void addMean(
            Chart chart, String name, TimeAxis time, int[] cells, IntFunction<TriggeredTrace> traceOf) {
        List<TriggeredTrace> traces = IntStream.of(cells).mapToObj(traceOf).collect(Collectors.toList());
        double[] xs = time.of(traces.get(0));
        List<double[]> rows = traces.stream().map(TriggeredTrace::means).collect(Collectors.toList());
        double[] means = new double[xs.length];
        double[] errors = new double[xs.length];
        for (int lag = 0; lag < xs.length; lag++) {
            int at = lag;
            double[] values = rows.stream()
                    .mapToDouble(row -> row[at])
                    .filter(Double::isFinite)
                    .toArray();
            means[lag] = Vectors.mean(values);
            errors[lag] = ErrorCurves.standardError(values);
        }
        chart.band(name, xs, means, errors);
    }
}
