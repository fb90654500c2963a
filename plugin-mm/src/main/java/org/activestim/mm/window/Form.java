package org.activestim.mm.window;

import java.awt.BorderLayout;
import java.awt.Component;
import java.awt.FlowLayout;
import java.awt.Font;
import java.awt.GridBagConstraints;
import java.awt.GridBagLayout;
import java.awt.Insets;
import javax.swing.BorderFactory;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JTextArea;

/** A column of headings, notes and labelled controls. */
final class Form {
    private final Fields fields;
    private final JPanel rows = new JPanel(new GridBagLayout());
    private int rowCount;

    Form(Fields fields) {
        this.fields = fields;
    }

    Form heading(String text) {
        JLabel label = new JLabel(text);
        label.setFont(label.getFont().deriveFont(Font.BOLD));
        label.setBorder(BorderFactory.createEmptyBorder(rowCount == 0 ? 0 : 10, 0, 0, 0));
        return wide(label);
    }

    Form note(String text) {
        return wide(paragraph(text));
    }

    /** A plain text field for each. */
    Form texts(Setting... settings) {
        for (Setting setting : settings) {
            row(setting, fields.text(setting));
        }
        return this;
    }

    Form row(Setting setting, JComponent control) {
        JLabel label = new JLabel(setting.label());
        label.setLabelFor(control);
        label.setToolTipText(setting.help());
        control.setToolTipText(setting.help());
        return row(label, control);
    }

    Form row(JLabel label, JComponent control) {
        rows.add(label, place(0, 1, 0));
        rows.add(control, place(1, 1, 1));
        rowCount++;
        return this;
    }

    Form wide(Component component) {
        rows.add(component, place(0, 2, 1));
        rowCount++;
        return this;
    }

    /** The rows, held at the top. */
    JPanel panel() {
        JPanel panel = new JPanel(new BorderLayout());
        panel.setBorder(BorderFactory.createEmptyBorder(10, 10, 6, 10));
        panel.add(rows, BorderLayout.NORTH);
        return panel;
    }

    static JPanel line(Component... components) {
        JPanel panel = new JPanel(new FlowLayout(FlowLayout.LEFT, 4, 0));
        for (Component component : components) {
            panel.add(component);
        }
        return panel;
    }

    /** The first takes the spare width. */
    static JPanel beside(Component wide, Component narrow) {
        JPanel panel = new JPanel(new BorderLayout(4, 0));
        panel.add(wide, BorderLayout.CENTER);
        panel.add(narrow, BorderLayout.EAST);
        return panel;
    }

    static JPanel captioned(Component caption, Component content) {
        JPanel panel = new JPanel(new BorderLayout(0, 2));
        panel.add(caption, BorderLayout.NORTH);
        panel.add(content, BorderLayout.CENTER);
        return panel;
    }

    /** Wraps like a paragraph, and never reads its text as HTML. */
    static JTextArea paragraph(String text) {
        JTextArea area = new JTextArea(text, 0, 10);
        JLabel model = new JLabel();
        area.setFont(model.getFont().deriveFont(Font.PLAIN));
        area.setForeground(model.getForeground());
        area.setLineWrap(true);
        area.setWrapStyleWord(true);
        area.setEditable(false);
        area.setOpaque(false);
        area.setFocusable(false);
        area.setBorder(null);
        return area;
    }

    private GridBagConstraints place(int column, int span, double weight) {
        return new GridBagConstraints(
                column,
                rowCount,
                span,
                1,
                weight,
                0,
                GridBagConstraints.WEST,
                GridBagConstraints.HORIZONTAL,
                new Insets(2, 2, 2, 6),
                0,
                0);
    }
}
