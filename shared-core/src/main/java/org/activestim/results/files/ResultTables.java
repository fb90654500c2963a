package org.activestim.results.files;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.activestim.formats.text.CsvWriter;
import org.activestim.linalg.Matrix;
import org.activestim.recording.MatrixLayout;
import org.activestim.results.Connection;
import org.activestim.results.FitResult;
import org.activestim.task.Internal;

/** The tables of a results folder, for a spreadsheet. ActiveStim only writes them. */
@Internal
public final class ResultTables {
    private ResultTables() {}

    public static void writeConnections(FitResult result, Path file) {
        MatrixLayout layout = result.rois().layout();
        Matrix probabilities = result.connectivity().probabilities().orElse(null);
        List<String> header = new ArrayList<>(Arrays.asList(
                "stimulated_roi",
                "responder_roi",
                "effect",
                "low_95",
                "high_95",
                "q_value",
                "distance_pixels",
                "stray_light"));
        if (!layout.isSquare()) {
            header.add("stimulated_column");
        }
        if (probabilities != null) {
            header.add("probability");
        }
        int[] numbers = result.rois().numbers();
        try (CsvWriter csv = new CsvWriter(file, header.toArray(new String[0]))) {
            for (Connection pair : result.connections()) {
                List<Object> row = new ArrayList<>(Arrays.asList(
                        layout.targetNumber(pair.stimulated()),
                        numbers[pair.responder()],
                        pair.effect(),
                        pair.low(),
                        pair.high(),
                        pair.qValue(),
                        pair.distancePixels(),
                        Double.isNaN(pair.distancePixels()) ? "" : pair.mayBeStrayLight() ? "possible" : "no"));
                if (!layout.isSquare()) {
                    row.add(layout.columnOf(pair.stimulated()));
                }
                if (probabilities != null) {
                    row.add(probabilities.get(pair.responder(), pair.stimulated()));
                }
                csv.row(row.toArray());
            }
        }
    }

    /** One row for each recorded cell; what was not measured is left empty. */
    public static void writeCells(FitResult result, double[] successRates, Path file) {
        int[] sent = new int[successRates.length];
        int[] received = new int[successRates.length];
        for (Connection pair : result.connections()) {
            sent[pair.stimulated()]++;
            received[pair.responder()]++;
        }
        double[] light = result.responseModel().light;
        try (CsvWriter csv = new CsvWriter(
                file,
                "roi",
                "success_rate",
                "direct_response",
                "light_response",
                "connections_sent",
                "connections_received")) {
            for (int cell = 0; cell < result.rois().layout().recordedCount(); cell++) {
                csv.row(
                        result.rois().get(cell).number(),
                        successRates[cell],
                        Double.isNaN(successRates[cell])
                                ? Double.NaN
                                : result.connectivity().effects().get(cell, cell),
                        light[cell] == 0 ? Double.NaN : light[cell],
                        sent[cell],
                        received[cell]);
            }
        }
    }
}
