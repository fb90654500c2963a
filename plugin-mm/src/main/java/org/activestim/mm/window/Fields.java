package org.activestim.mm.window;

import java.awt.Dimension;
import java.io.File;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javax.swing.DefaultComboBoxModel;
import javax.swing.JButton;
import javax.swing.JCheckBox;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JFileChooser;
import javax.swing.JTextField;

/** Makes the control for each setting, and moves text in and out of them all. For the Swing thread only. */
final class Fields {
    private final Map<Setting, Supplier<String>> readers = new EnumMap<>(Setting.class);
    private final Map<Setting, Consumer<String>> writers = new EnumMap<>(Setting.class);
    private boolean practice;

    FieldValues answers() {
        Map<Setting, String> texts = new EnumMap<>(Setting.class);
        readers.forEach((setting, reader) -> texts.put(setting, reader.get()));
        return new FieldValues(practice, texts);
    }

    boolean isPractice() {
        return practice;
    }

    void show(FieldValues answers) {
        practice = answers.isPractice();
        writers.forEach((setting, writer) -> writer.accept(answers.text(setting)));
    }

    void set(Setting setting, String text) {
        Objects.requireNonNull(writers.get(setting)).accept(text);
    }

    /** For a control that is made elsewhere. */
    <C extends JComponent> C bind(Setting setting, C control, Supplier<String> reader, Consumer<String> writer) {
        control.setName(setting.key());
        readers.put(setting, reader);
        writers.put(setting, writer);
        return control;
    }

    JTextField text(Setting setting) {
        JTextField field = new JTextField(7);
        return bind(setting, field, field::getText, field::setText);
    }

    JCheckBox check(Setting setting) {
        JCheckBox box = new JCheckBox(setting.label());
        box.setToolTipText(setting.help());
        return bind(
                setting,
                box,
                () -> Boolean.toString(box.isSelected()),
                text -> box.setSelected(Boolean.parseBoolean(text)));
    }

    /** A remembered choice stays on show even when it is no longer offered, so that nothing changes unseen. */
    JComboBox<String> choice(Setting setting, String... choices) {
        JComboBox<String> box = new JComboBox<>(choices);
        box.setPreferredSize(new Dimension(170, box.getPreferredSize().height));
        return bind(setting, box, () -> chosen(box), text -> box.getModel().setSelectedItem(text));
    }

    /** {@code mode} is a selection mode of {@link JFileChooser}. */
    JComponent file(Setting setting, int mode) {
        JTextField field = text(setting);
        field.setColumns(14);
        JButton browse = new JButton("Browse...");
        browse.addActionListener(click -> {
            JFileChooser chooser = new JFileChooser();
            chooser.setDialogTitle(setting.label());
            chooser.setFileSelectionMode(mode);
            chooser.setSelectedFile(new File(field.getText()));
            if (chooser.showDialog(field, "Choose") == JFileChooser.APPROVE_OPTION) {
                field.setText(chooser.getSelectedFile().getPath());
            }
        });
        return Form.beside(field, browse);
    }

    /** Offers these and "none", and keeps the choice. */
    static void offer(JComboBox<String> box, List<String> choices) {
        DefaultComboBoxModel<String> model = new DefaultComboBoxModel<>(choices.toArray(new String[0]));
        model.insertElementAt("", 0);
        model.setSelectedItem(chosen(box));
        box.setModel(model);
    }

    static String chosen(JComboBox<String> box) {
        return Objects.toString(box.getSelectedItem(), "");
    }
}
