package org.activestim.fiji.imagej;

import ij.io.OpenDialog;
import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.FlowLayout;
import java.awt.Font;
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
import org.activestim.fiji.bridge.Kind;

/** The control for one key, which is read and set as text. */
final class Field {
    private static final int PATH_COLUMNS = 30;
    private static final int TEXT_COLUMNS = 24;
    private static final int NUMBER_COLUMNS = 10;

    /** What takes the focus. */
    final JComponent input;
    /** The input with its buttons. */
    final JComponent row;

    final Supplier<String> reader;
    final Consumer<String> writer;

    Field(Key key, boolean hasDefault) {
        if (key.kind() == Kind.SWITCH) {
            JCheckBox box = new JCheckBox(key.label());
            input = box;
            reader = () -> String.valueOf(box.isSelected());
            writer = text -> box.setSelected(Boolean.parseBoolean(text));
        } else if (!key.choices().isEmpty()) {
            JComboBox<String> choices = new JComboBox<>(key.choices().toArray(new String[0]));
            if (!hasDefault) {
                choices.insertItemAt("", 0);
            }
            input = choices;
            reader = () -> String.valueOf(choices.getSelectedItem());
            writer = choices::setSelectedItem;
        } else {
            JTextField text = new JTextField(
                    isPath(key) ? PATH_COLUMNS : key.kind() == Kind.TEXT ? TEXT_COLUMNS : NUMBER_COLUMNS);
            input = text;
            reader = text::getText;
            writer = text::setText;
        }
        input.setName(key.name());
        row = new JPanel(new BorderLayout());
        row.add(input, isPath(key) ? BorderLayout.CENTER : BorderLayout.WEST);
        if (isPath(key)) {
            row.add(buttons(key, (JTextField) input), BorderLayout.EAST);
        } else if (key.isAdvanced()) {
            // Warnings name the key to set, not its label.
            JLabel name = new JLabel("  " + key.name());
            name.setFont(name.getFont().deriveFont(Font.PLAIN));
            name.setForeground(Color.GRAY);
            row.add(name, BorderLayout.CENTER);
        }
    }

    private static boolean isPath(Key key) {
        return key.kind() == Kind.PATH || key.kind() == Kind.PATHS;
    }

    private static JPanel buttons(Key key, JTextField text) {
        JPanel buttons = new JPanel(new FlowLayout(FlowLayout.LEFT, 4, 0));
        JButton browse = new JButton("Browse...");
        browse.addActionListener(click -> choose(key, text, false));
        buttons.add(browse);
        if (key.kind() == Kind.PATHS) {
            JButton add = new JButton("+");
            add.setToolTipText("Add another");
            add.addActionListener(click -> choose(key, text, true));
            buttons.add(add);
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
