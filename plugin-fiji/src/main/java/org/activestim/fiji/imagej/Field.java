package org.activestim.fiji.imagej;

import ij.io.OpenDialog;
import java.awt.BorderLayout;
import java.awt.Dimension;
import java.io.File;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javax.swing.JButton;
import javax.swing.JCheckBox;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JFileChooser;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JTextField;
import org.activestim.fiji.bridge.Key;
import org.activestim.fiji.bridge.KeyHelp;
import org.activestim.fiji.bridge.Kind;
import org.activestim.fiji.view.Style;

/** The control for one key, which is read and set as text. */
final class Field {
    private static final int PATH_COLUMNS = 26;
    private static final int TEXT_COLUMNS = 18;
    private static final int KEY_NAME_POINTS = 76;

    /** What takes the focus. */
    final JComponent input;
    /** The input with its buttons. */
    final JComponent row;

    final Supplier<String> reader;
    final Consumer<String> writer;

    /** {@code onEdit} hears every change, also one made through {@link #writer}. */
    Field(Key key, String usual, Runnable onEdit) {
        if (key.kind() == Kind.SWITCH) {
            JCheckBox box = new JCheckBox(key.label());
            box.setOpaque(false);
            box.setForeground(Style.INK);
            box.addItemListener(event -> onEdit.run());
            input = box;
            reader = () -> String.valueOf(box.isSelected());
            writer = text -> box.setSelected(Boolean.parseBoolean(text));
        } else if (!key.choices().isEmpty()) {
            JComboBox<String> choices = new JComboBox<>(key.choices().toArray(new String[0]));
            if (usual.isEmpty()) {
                choices.insertItemAt("", 0);
            }
            choices.addActionListener(event -> onEdit.run());
            input = choices;
            reader = () -> String.valueOf(choices.getSelectedItem());
            writer = choices::setSelectedItem;
        } else {
            JTextField text = new HintedText(hint(key, usual), isPath(key) ? PATH_COLUMNS : TEXT_COLUMNS, onEdit);
            input = text;
            reader = text::getText;
            writer = text::setText;
        }
        input.setName(key.name());
        input.setFont(Style.SMALL);
        row = new JPanel(new BorderLayout(6, 0));
        row.setOpaque(false);
        row.add(input, BorderLayout.CENTER);
        if (isPath(key)) {
            row.add(buttons(key, (JTextField) input), BorderLayout.EAST);
        } else if (key.isAdvanced()) {
            // Warnings name the key to set, not its label.
            JLabel name = Style.label(key.name(), Style.SMALL.deriveFont(11f), Style.QUIET);
            name.setPreferredSize(new Dimension(KEY_NAME_POINTS, 1));
            row.add(name, BorderLayout.EAST);
        }
    }

    private static String hint(Key key, String usual) {
        if (key.isRequired() && usual.isEmpty()) {
            return "required";
        }
        String leftOut = usual.isEmpty() ? KeyHelp.whenLeftOut(key) : usual;
        return !leftOut.isEmpty()
                ? leftOut
                : key.kind() == Kind.NUMBER || key.kind() == Kind.WHOLE_NUMBER ? "not given" : "none";
    }

    private static boolean isPath(Key key) {
        return key.kind() == Kind.PATH || key.kind() == Kind.PATHS;
    }

    private static JPanel buttons(Key key, JTextField text) {
        JButton browse = Style.link("Browse...", () -> choose(key, text, false));
        JButton add = Style.link("Add...", () -> choose(key, text, true));
        JPanel buttons = key.kind() == Kind.PATHS ? Style.row(browse, add) : Style.row(browse);
        if (key.kind() == Kind.PATH) {
            buttons.setPreferredSize(new Dimension(KEY_NAME_POINTS, 1));
        }
        return buttons;
    }

    private static void choose(Key key, JTextField text, boolean append) {
        List<String> paths = Answers.split(key, text.getText());
        JFileChooser chooser = new JFileChooser(
                paths.isEmpty() ? OpenDialog.getLastDirectory() : new File(paths.get(paths.size() - 1)).getParent());
        chooser.setDialogTitle(key.label());
        chooser.setFileSelectionMode(
                key.takesFolders()
                        ? (key.takesFiles() ? JFileChooser.FILES_AND_DIRECTORIES : JFileChooser.DIRECTORIES_ONLY)
                        : JFileChooser.FILES_ONLY);
        if (chooser.showDialog(text, "Choose") == JFileChooser.APPROVE_OPTION) {
            if (!append) {
                paths.clear();
            }
            paths.add(chooser.getSelectedFile().getPath());
            text.setText(String.join(Answers.BETWEEN_PATHS, paths));
            OpenDialog.setLastDirectory(chooser.getCurrentDirectory().getPath() + File.separator);
        }
    }
}
