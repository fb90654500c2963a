package org.activestim.fiji.imagej;

import ij.IJ;
import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.Font;
import java.awt.GraphicsEnvironment;
import java.awt.GridBagConstraints;
import java.awt.GridBagLayout;
import java.awt.Insets;
import java.awt.Rectangle;
import java.awt.event.FocusAdapter;
import java.awt.event.FocusEvent;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import javax.swing.BorderFactory;
import javax.swing.Box;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JDialog;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JTextArea;
import javax.swing.JToggleButton;
import org.activestim.fiji.bridge.Key;
import org.activestim.fiji.bridge.KeyHelp;
import org.activestim.fiji.bridge.Kind;
import org.activestim.fiji.bridge.Operation;
import org.activestim.fiji.bridge.OperationType;
import org.activestim.fiji.view.Windows;
import org.jspecify.annotations.Nullable;

/** Asks for an operation's keys. The advanced ones stay folded away unless one of them has been changed. */
final class OperationDialog {
    private final OperationType type;
    private final Answers defaults;
    private final JDialog window;
    private final Map<Key, Field> fields = new LinkedHashMap<>();
    private final Map<JComponent, Key> parts = new LinkedHashMap<>();
    private final JToggleButton advanced = new JToggleButton("Advanced");
    private final JTextArea help = paragraph("", 3);
    private @Nullable Answers accepted;

    private OperationDialog(OperationType type) {
        this.type = type;
        defaults = Answers.defaults(type);
        window = new JDialog(IJ.getInstance(), type.title(), true);
    }

    /** Waits for the user; empty when they cancel. */
    static Optional<Answers> ask(OperationType type, Answers initial) {
        AtomicReference<Answers> result = new AtomicReference<>();
        Windows.onScreen(() -> result.set(new OperationDialog(type).show(initial)));
        return Optional.ofNullable(result.get());
    }

    private @Nullable Answers show(Answers initial) {
        JPanel content = new JPanel(new BorderLayout(0, 10));
        content.setBorder(BorderFactory.createEmptyBorder(12, 12, 12, 12));
        content.add(paragraph(type.description(), 1), BorderLayout.NORTH);
        JScrollPane form = new JScrollPane(form());
        form.setBorder(BorderFactory.createEmptyBorder());
        form.getVerticalScrollBar().setUnitIncrement(16);
        content.add(form, BorderLayout.CENTER);
        JPanel foot = new JPanel(new BorderLayout(0, 8));
        foot.add(help, BorderLayout.CENTER);
        foot.add(buttons(), BorderLayout.SOUTH);
        content.add(foot, BorderLayout.SOUTH);
        window.setContentPane(content);
        window.setDefaultCloseOperation(JDialog.DISPOSE_ON_CLOSE);
        Windows.onEscape(window.getRootPane(), window::dispose);
        fill(initial);
        window.setLocationRelativeTo(null);
        window.setVisible(true);
        return accepted;
    }

    private JPanel form() {
        JPanel form = new JPanel(new GridBagLayout());
        Operation unset = type.withDefaults();
        // Among the advanced keys, the operation's own come before those that it shares with others.
        type.keys().stream()
                .sorted(Comparator.comparing(Key::isAdvanced)
                        .thenComparingInt(key -> key.isAdvanced() ? -key.depth() : 0))
                .forEachOrdered(key -> addRow(form, key, key.name() + ": " + KeyHelp.sentences(key, unset)));
        return form;
    }

    private void addRow(JPanel form, Key key, String explanation) {
        Field field = new Field(key, !defaults.text(key).isEmpty());
        JLabel label = new JLabel(key.kind() == Kind.SWITCH ? "" : key.label());
        label.setLabelFor(field.input);
        field.input.addFocusListener(new FocusAdapter() {
            @Override
            public void focusGained(FocusEvent event) {
                help.setText(explanation);
                field.row.scrollRectToVisible(new Rectangle(field.row.getSize()));
            }
        });
        GridBagConstraints place = new GridBagConstraints();
        place.gridy = fields.size();
        place.anchor = GridBagConstraints.EAST;
        place.insets = new Insets(2, 0, 2, 8);
        form.add(label, place);
        place.fill = GridBagConstraints.HORIZONTAL;
        place.weightx = 1;
        place.insets = new Insets(2, 0, 2, 0);
        form.add(field.row, place);
        fields.put(key, field);
        parts.put(label, key);
        parts.put(field.row, key);
    }

    private Box buttons() {
        JButton reset = new JButton("Defaults");
        JButton cancel = new JButton("Cancel");
        JButton ok = new JButton("OK");
        advanced.addActionListener(click -> layOut());
        advanced.setVisible(type.keys().stream().anyMatch(Key::isAdvanced));
        reset.addActionListener(click -> fill(defaults));
        cancel.addActionListener(click -> window.dispose());
        ok.addActionListener(click -> accept());
        window.getRootPane().setDefaultButton(ok);
        Box buttons = Box.createHorizontalBox();
        for (JComponent button : new JComponent[] {advanced, reset, ok, cancel}) {
            buttons.add(button);
            buttons.add(button == reset ? Box.createHorizontalGlue() : Box.createHorizontalStrut(4));
        }
        return buttons;
    }

    private void fill(Answers answers) {
        fields.forEach((key, field) -> field.writer.accept(answers.text(key)));
        advanced.setSelected(
                type.keys().stream().anyMatch(key -> key.isAdvanced() && answers.differsFrom(defaults, key)));
        layOut();
    }

    private void layOut() {
        parts.forEach((part, key) -> part.setVisible(!key.isAdvanced() || advanced.isSelected()));
        window.pack();
        window.pack(); // wrapped text knows its height only once it has a width
        Rectangle screen = GraphicsEnvironment.getLocalGraphicsEnvironment().getMaximumWindowBounds();
        if (window.getHeight() > screen.height) {
            window.setSize(new Dimension(window.getWidth() + 24, screen.height));
        }
        window.setLocation(window.getX(), Math.min(window.getY(), screen.y + screen.height - window.getHeight()));
    }

    private void accept() {
        Answers answers = new Answers(
                type, key -> Objects.requireNonNull(fields.get(key)).reader.get());
        for (Map.Entry<Key, Field> entry : fields.entrySet()) {
            Optional<String> problem = answers.problemWith(entry.getKey());
            if (problem.isPresent()) {
                advanced.setSelected(advanced.isSelected() || entry.getKey().isAdvanced());
                layOut();
                Windows.complain(window, type.title(), problem.get());
                entry.getValue().input.requestFocusInWindow();
                return;
            }
        }
        accepted = answers;
        window.dispose();
    }

    private static JTextArea paragraph(String text, int lines) {
        JTextArea paragraph = new JTextArea(text, lines, 44);
        paragraph.setFont(new JLabel().getFont().deriveFont(Font.PLAIN));
        paragraph.setLineWrap(true);
        paragraph.setWrapStyleWord(true);
        paragraph.setEditable(false);
        paragraph.setFocusable(false);
        paragraph.setOpaque(false);
        return paragraph;
    }
}
