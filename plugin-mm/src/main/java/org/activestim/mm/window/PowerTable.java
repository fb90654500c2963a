package org.activestim.mm.window;

import java.awt.Dimension;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import javax.swing.JComponent;
import javax.swing.JScrollPane;
import javax.swing.JTable;
import javax.swing.ListSelectionModel;
import javax.swing.table.DefaultTableModel;
import org.activestim.holography.PowerCurve;
import org.activestim.mm.session.Calibrator;
import org.activestim.task.BadInputException;

/** The power meter's readings. As text they are "setting=milliwatts;...". */
final class PowerTable {
    private static final int ROWS = 24;

    private final DefaultTableModel model = new DefaultTableModel(new String[] {"Setting", "Meter reads (mW)"}, ROWS);
    private final JTable table = new JTable(model);
    private final JScrollPane scroller = new JScrollPane(table);

    PowerTable(Fields fields) {
        table.setSelectionMode(ListSelectionModel.SINGLE_SELECTION);
        table.setShowGrid(true);
        table.setRowHeight(table.getFontMetrics(table.getFont()).getHeight() + 2);
        table.getTableHeader().setReorderingAllowed(false);
        table.setPreferredScrollableViewportSize(new Dimension(200, 8 * table.getRowHeight()));
        scroller.setMinimumSize(scroller.getPreferredSize());
        fields.bind(Setting.POWER_READINGS, table, this::text, this::show);
    }

    JComponent panel() {
        return scroller;
    }

    /** The first row, until one is chosen. */
    int selectedRow() {
        return Math.max(0, table.getSelectedRow());
    }

    /** Writes a reading down, and moves on to the next row. */
    void record(int row, String milliwatts) {
        model.setValueAt(milliwatts, row, 1);
        table.changeSelection(Math.min(row + 1, ROWS - 1), 0, false, false);
    }

    /** Puts a reading into the first row after the last that is in use. */
    void append(String setting, String milliwatts) {
        int row = text().split(";", -1).length;
        if (row < ROWS) {
            model.setValueAt(setting, row, 0);
            model.setValueAt(milliwatts, row, 1);
            table.changeSelection(row, 0, false, false);
        }
    }

    void awaitReading(int row) {
        table.changeSelection(row, 1, false, false);
        table.requestFocusInWindow();
    }

    static double setting(FieldValues answers, int row) {
        String[] rows = answers.text(Setting.POWER_READINGS).split(";", -1);
        String typed = row < rows.length ? rows[row].split("=", -1)[0] : "";
        if (typed.isEmpty()) {
            throw new BadInputException("Type a value of the power property in row " + (row + 1) + " of the table.");
        }
        return FieldValues.parse(typed, "The setting in row " + (row + 1));
    }

    /** From the rows that have a reading. */
    static PowerCurve curve(FieldValues answers, Calibrator calibrator) {
        String[] rows = answers.text(Setting.POWER_READINGS).split(";", -1);
        List<double[]> readings = new ArrayList<>();
        for (int row = 0; row < rows.length; row++) {
            String typed = rows[row].substring(rows[row].indexOf('=') + 1);
            if (!typed.isEmpty()) {
                readings.add(
                        new double[] {setting(answers, row), FieldValues.parse(typed, "The reading in row " + (row + 1))
                        });
            }
        }
        return calibrator.powerCurve(
                readings.stream().mapToDouble(reading -> reading[0]).toArray(),
                readings.stream().mapToDouble(reading -> reading[1]).toArray());
    }

    private String text() {
        if (table.isEditing()) {
            table.getCellEditor().stopCellEditing();
        }
        List<String> rows = new ArrayList<>();
        for (int row = 0; row < ROWS; row++) {
            rows.add(cell(row, 0) + "=" + cell(row, 1));
        }
        return String.join(";", rows).replaceAll("(;=)+$", "");
    }

    private String cell(int row, int column) {
        return Objects.toString(model.getValueAt(row, column), "").trim().replaceAll("[;=]", "?");
    }

    private void show(String text) {
        String[] rows = text.split(";", -1);
        for (int row = 0; row < ROWS; row++) {
            String[] cells = ((row < rows.length ? rows[row] : "") + "=").split("=", -1);
            model.setValueAt(cells[0], row, 0);
            model.setValueAt(cells[1], row, 1);
        }
    }
}
