package org.activestim.workflow.findings;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.activestim.formats.npy.NpyArray;
import org.activestim.formats.text.TableRow;
import org.activestim.formats.text.TextTable;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Rois;
import org.activestim.task.BadInputException;

/** One column of a table by ROI: a few kinds of cell, or a number for each cell. */
final class CellLabels {
    private static final int MOST_KINDS = 8;

    final String name;

    /** In alphabetical order; empty for numbers. */
    final List<String> kinds;

    /** For each unit, its number or the place of its kind; NaN for none. */
    final double[] values;

    private CellLabels(String name, List<String> kinds, double[] values) {
        this.name = name;
        this.kinds = kinds;
        this.values = values;
    }

    /** Every column of a table, or Suite2p's redcell.npy. */
    static List<CellLabels> read(Path file, Rois rois) {
        if (file.toString().toLowerCase(Locale.ROOT).endsWith(".npy")) {
            return Collections.singletonList(redCells(file, rois));
        }
        TextTable table = TextTable.read(file, "roi");
        Map<Integer, TableRow> rows = new HashMap<>();
        Map<String, Integer> lines = new HashMap<>();
        table.forEachRow(row -> rows.put(row.uniqueRoi("roi", lines), row));
        rows.keySet().removeIf(roi -> rois.cellOf(roi) < 0);
        if (rows.isEmpty()) {
            throw BadInputException.in(file, "names no cell of the fit. Use Suite2p's ROI numbers, from 0.");
        }
        List<CellLabels> columns = new ArrayList<>();
        for (String title : table.unreadTitles()) {
            columns.add(column(title, rows, rois));
        }
        if (columns.isEmpty()) {
            throw BadInputException.in(file, "has no column besides roi. Add one, such as type.");
        }
        return columns;
    }

    private static CellLabels column(String title, Map<Integer, TableRow> rows, Rois rois) {
        List<TableRow> filled =
                rows.values().stream().filter(row -> !row.isEmpty(title)).collect(Collectors.toList());
        List<String> kinds =
                filled.stream().map(row -> row.text(title)).distinct().sorted().collect(Collectors.toList());
        boolean isNumbers = kinds.size() > MOST_KINDS;
        double[] values = Vectors.filled(rois.size(), Double.NaN);
        for (TableRow row : filled) {
            if (isNumbers && Character.isLetter(row.text(title).charAt(0))) {
                throw row.refusal(
                        title,
                        "is one of " + kinds.size() + " different labels. Give numbers, or at most " + MOST_KINDS
                                + " kinds, or remove the column.");
            }
            values[rois.cellOf(row.integer("roi"))] = isNumbers ? row.number(title) : kinds.indexOf(row.text(title));
        }
        return new CellLabels(title, isNumbers ? new ArrayList<>() : kinds, values);
    }

    /** A row for every ROI, whose first column is 1 for a red cell. */
    private static CellLabels redCells(Path file, Rois rois) {
        NpyArray array = NpyArray.open(file);
        int[] numbers = rois.recorded().numbers();
        int last = numbers[numbers.length - 1];
        if (array.shape().length != 2 || array.columns() != 2 || array.rows() <= last) {
            throw array.refusal("is " + array.shapeText()
                    + ", but redcell.npy has two columns, and a row for each ROI up to " + last
                    + ". Give that of the fit's own Suite2p folder (combined, for several planes), or a table.");
        }
        Matrix flags = array.matrix();
        double[] values =
                Vectors.of(rois.size(), unit -> unit < numbers.length ? flags.get(numbers[unit], 0) : Double.NaN);
        if (Arrays.stream(values, 0, numbers.length).anyMatch(flag -> flag != 0 && flag != 1)) {
            throw array.refusal("has other values than 0 and 1 in its first column. Give redcell.npy, or a table.");
        }
        return new CellLabels("Colour", Arrays.asList("not red", "red"), values);
    }
}
