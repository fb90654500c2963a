package org.activestim.fiji.imagej;

import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.Rectangle;
import java.awt.event.FocusAdapter;
import java.awt.event.FocusEvent;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JTextArea;
import org.activestim.fiji.bridge.Key;
import org.activestim.fiji.bridge.KeyHelp;
import org.activestim.fiji.bridge.Kind;
import org.activestim.fiji.bridge.Operation;
import org.activestim.fiji.bridge.OperationType;
import org.activestim.fiji.view.Column;
import org.activestim.fiji.view.Style;
import org.activestim.task.Internal;

/** The fields of an operation's keys, for a dialog or spread over the workbench's pages. It lives on Swing's thread. */
@Internal
public final class KeyForm {
    private static final int LABEL_POINTS = 178;

    private final OperationType type;
    private final Answers defaults;
    private final Runnable onEdit;
    private final Map<Key, Field> fields = new LinkedHashMap<>();
    private final List<Fold> folds = new ArrayList<>();
    private Runnable onFold = () -> {};
    private boolean filling;

    /** {@code onEdit} hears the user's changes. */
    public KeyForm(OperationType type, Runnable onEdit) {
        this.type = type;
        this.onEdit = onEdit;
        defaults = Answers.defaults(type);
        type.keys().forEach(key -> fields.put(key, new Field(key, defaults.text(key), this::edited)));
        fill(defaults);
    }

    /** The chosen keys, the advanced ones folded away in their groups. The field that has the focus is explained in {@code help}. */
    public Column panel(Predicate<Key> chosen, JTextArea help) {
        return panel(chosen, Key::isAdvanced, help);
    }

    /** The same, where only the keys that are {@code folded} count as advanced. */
    public Column panel(Predicate<Key> chosen, Predicate<Key> folded, JTextArea help) {
        Column panel = new Column(5);
        Map<String, Fold> groups = new LinkedHashMap<>();
        Operation unset = type.withDefaults();
        List<Key> keys = type.keys().stream().filter(chosen).collect(Collectors.toList());
        int plainPoints = keys.stream()
                .filter(key -> !folded.test(key) && key.kind() != Kind.SWITCH)
                .mapToInt(KeyForm::labelPoints)
                .max()
                .orElse(0);
        for (Key key : keys) {
            JComponent row = row(
                    key,
                    folded.test(key) ? Math.max(LABEL_POINTS, labelPoints(key)) : plainPoints,
                    () -> help.setText(key.name() + ": " + KeyHelp.sentences(key, unset)));
            if (folded.test(key)) {
                groups.computeIfAbsent(key.group(), Fold::new).add(key, row);
            } else {
                panel.add(row);
            }
        }
        if (!groups.isEmpty()) {
            JLabel heading = Style.label("Advanced", Style.BOLD, Style.QUIET);
            heading.setBorder(BorderFactory.createEmptyBorder(6, 0, 0, 0));
            panel.add(heading);
        }
        groups.values().forEach(fold -> panel.add(new Column(4, Style.row(fold.heading), fold.rows)));
        folds.addAll(groups.values());
        return panel;
    }

    public Answers answers() {
        return new Answers(type, key -> field(key).reader.get());
    }

    /** Opens each group in which a key differs from its default. */
    public void fill(Answers answers) {
        filling = true;
        fields.forEach((key, field) -> field.writer.accept(answers.text(key)));
        filling = false;
        folds.forEach(fold -> fold.open(fold.keys.stream().anyMatch(key -> answers.differsFrom(defaults, key))));
    }

    /** Hears when a group opens or closes. */
    void onFold(Runnable listener) {
        onFold = listener;
    }

    void reveal(Key key) {
        folds.stream().filter(fold -> fold.keys.contains(key)).forEach(fold -> fold.open(true));
        field(key).input.requestFocusInWindow();
    }

    private void edited() {
        if (!filling) {
            onEdit.run();
        }
    }

    private Field field(Key key) {
        return Objects.requireNonNull(fields.get(key));
    }

    private static int labelPoints(Key key) {
        return Style.label(key.label(), Style.SMALL, Style.INK).getPreferredSize().width + 10;
    }

    private JComponent row(Key key, int labelPoints, Runnable explain) {
        Field field = field(key);
        JLabel label = Style.label(key.kind() == Kind.SWITCH ? "" : key.label(), Style.SMALL, Style.INK);
        label.setLabelFor(field.input);
        label.setPreferredSize(new Dimension(key.kind() == Kind.SWITCH ? 0 : labelPoints, 1));
        JPanel row = Style.sheet();
        row.add(label, BorderLayout.WEST);
        row.add(field.row, BorderLayout.CENTER);
        field.input.addFocusListener(new FocusAdapter() {
            @Override
            public void focusGained(FocusEvent event) {
                explain.run();
                row.scrollRectToVisible(new Rectangle(row.getSize()));
            }
        });
        return row;
    }

    /** A group of advanced keys under a heading that opens it. */
    private final class Fold {
        final List<Key> keys = new ArrayList<>();
        final Column rows = new Column(4);
        final JButton heading;
        private final String title;

        Fold(String title) {
            this.title = title;
            heading = Style.link("+ " + title, () -> open(!rows.isVisible()));
            heading.setFont(Style.TEXT);
            rows.setVisible(false);
        }

        void add(Key key, JComponent row) {
            keys.add(key);
            rows.add(row);
        }

        void open(boolean open) {
            heading.setText((open ? "\u2212 " : "+ ") + title);
            rows.setVisible(open);
            onFold.run();
        }
    }
}
