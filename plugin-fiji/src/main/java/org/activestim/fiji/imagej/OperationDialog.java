package org.activestim.fiji.imagej;

import ij.IJ;
import java.awt.BorderLayout;
import java.awt.GraphicsEnvironment;
import java.awt.Rectangle;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import javax.swing.BorderFactory;
import javax.swing.Box;
import javax.swing.JButton;
import javax.swing.JDialog;
import javax.swing.JPanel;
import javax.swing.JTextArea;
import org.activestim.fiji.bridge.Key;
import org.activestim.fiji.bridge.OperationType;
import org.activestim.fiji.view.Column;
import org.activestim.fiji.view.Style;
import org.activestim.fiji.view.Windows;
import org.jspecify.annotations.Nullable;

/** Asks for an operation's keys. The advanced ones stay folded away unless one of them has been changed. */
final class OperationDialog {
    private static final int WIDTH_POINTS = 640;
    private static final int HELP_LINES = 3;

    private final OperationType type;
    private final JDialog window;
    private final KeyForm form;
    private @Nullable Answers accepted;

    private OperationDialog(OperationType type) {
        this.type = type;
        form = new KeyForm(type, () -> {});
        window = new JDialog(IJ.getInstance(), type.title(), true);
    }

    /** Waits for the user; empty when they cancel. */
    static Optional<Answers> ask(OperationType type, Answers initial) {
        AtomicReference<Answers> result = new AtomicReference<>();
        Windows.onScreen(() -> result.set(new OperationDialog(type).show(initial)));
        return Optional.ofNullable(result.get());
    }

    private @Nullable Answers show(Answers initial) {
        JTextArea about = Style.paragraph(type.description());
        JTextArea help = Style.paragraph("", Style.SMALL, Style.QUIET);
        help.setRows(HELP_LINES);
        about.setFocusable(false);
        help.setFocusable(false);
        Column foot = new Column(8, help, buttons());
        foot.setBorder(BorderFactory.createCompoundBorder(
                BorderFactory.createMatteBorder(1, 0, 0, 0, Style.RULE),
                BorderFactory.createEmptyBorder(8, 14, 12, 14)));
        JPanel content = Style.sheet();
        content.add(new Column(12, about, form.panel(key -> true, help)).scrolling(14), BorderLayout.CENTER);
        content.add(foot, BorderLayout.SOUTH);
        window.setContentPane(content);
        window.setDefaultCloseOperation(JDialog.DISPOSE_ON_CLOSE);
        Windows.onEscape(window.getRootPane(), window::dispose);
        form.fill(initial);
        window.pack();
        fitToContent();
        form.onFold(this::fitToContent);
        window.setLocationRelativeTo(null);
        window.setVisible(true);
        return accepted;
    }

    private JPanel buttons() {
        JButton ok = Style.mainButton("OK", this::accept);
        window.getRootPane().setDefaultButton(ok);
        return Style.row(
                Style.button("Defaults", () -> form.fill(Answers.defaults(type))),
                Box.createHorizontalGlue(),
                ok,
                Style.button("Cancel", window::dispose));
    }

    private void fitToContent() {
        Rectangle screen = GraphicsEnvironment.getLocalGraphicsEnvironment().getMaximumWindowBounds();
        window.setSize(Math.max(WIDTH_POINTS, window.getWidth()), window.getHeight());
        window.validate(); // wrapped text knows its height only once it has a width
        window.getContentPane().getComponent(0).invalidate();
        window.setSize(window.getWidth(), Math.min(screen.height, window.getPreferredSize().height + 4));
        window.setLocation(window.getX(), Math.min(window.getY(), screen.y + screen.height - window.getHeight()));
    }

    private void accept() {
        Answers answers = form.answers();
        for (Key key : type.keys()) {
            Optional<String> problem = answers.problemWith(key);
            if (problem.isPresent()) {
                Windows.complain(window, type.title(), problem.get());
                form.reveal(key);
                return;
            }
        }
        accepted = answers;
        window.dispose();
    }
}
