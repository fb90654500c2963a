package org.activestim.fiji.workbench;

import java.awt.BorderLayout;
import java.awt.Component;
import java.awt.Dimension;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.SwingConstants;
import org.activestim.fiji.imagej.Answers;
import org.activestim.fiji.imagej.Cure;
import org.activestim.fiji.view.Column;
import org.activestim.fiji.view.Notice;
import org.activestim.fiji.view.Style;
import org.activestim.fiji.view.Windows;
import org.activestim.recording.Verdict;

/** One page of the workbench: settings and messages on the left, and pictures on the right. */
abstract class Step {
    private static final int SIDE_POINTS = 450;
    private static final int MARGIN_POINTS = 16;

    final WorkbenchState session;
    final String title;
    /** Paragraphs for the Help button. */
    final String help;

    final JPanel page = Style.sheet();

    Step(WorkbenchState session, String title, String help) {
        this.session = session;
        this.title = title;
        this.help = help;
    }

    /** Whether the steps before it have given it what it needs. */
    abstract boolean isReachable();

    /** Brings the page up to date with the session. It is called after every change, so it does nothing twice. */
    abstract void refresh();

    /** The user has just turned to this page. */
    void enter() {}

    /** What the main button does while this step has work of its own left; otherwise the button leads on. */
    Optional<String> pendingWork() {
        return Optional.empty();
    }

    void work() {}

    final void layOut(Column side, JComponent pictures) {
        JScrollPane pane = side.scrolling(MARGIN_POINTS);
        pane.setPreferredSize(new Dimension(SIDE_POINTS, 1));
        pane.setBorder(BorderFactory.createMatteBorder(0, 0, 0, 1, Style.RULE));
        page.add(pane, BorderLayout.WEST);
        page.add(pictures, BorderLayout.CENTER);
    }

    /** A message with a button for each cure that it names. */
    static JComponent notice(Verdict.Level level, String heading, String words, Answers keys, Consumer<Cure> onCure) {
        return Notice.of(
                level,
                heading,
                words,
                Cure.in(words, keys).stream()
                        .map(cure -> Style.row(Style.mainButton(cure.label(), () -> onCure.accept(cure))))
                        .toArray(JComponent[]::new));
    }

    /** The verdict, then the warnings that it does not repeat. */
    static List<JComponent> notices(
            Optional<Verdict> verdict,
            Function<Verdict.Level, String> heading,
            List<String> warnings,
            Answers keys,
            Consumer<Cure> onCure) {
        List<JComponent> notices = new ArrayList<>();
        verdict.ifPresent(known -> notices.add(notice(
                known.level(), heading.apply(known.level()), known.reason() + "\n" + known.nextStep(), keys, onCure)));
        warnings.stream()
                .distinct()
                .filter(warning ->
                        !verdict.map(Verdict::warning).filter(warning::equals).isPresent())
                .forEach(warning -> notices.add(notice(Verdict.Level.CAUTION, "", warning, keys, onCure)));
        return notices;
    }

    final JButton opener(String label, Path path) {
        return Style.button(label, () -> {
            if (!Windows.openOutside(path)) {
                Windows.complain(page, "ActiveStim", "No program would open it. It is here: " + path);
            }
        });
    }

    /** Paths within the experiment's folder, from that folder on. */
    final String brief(String words) {
        return session.experiment == null ? words : words.replace(session.folder() + File.separator, "");
    }

    static void replace(JPanel holder, Component content) {
        holder.removeAll();
        holder.add(content);
        holder.revalidate();
        holder.repaint();
    }

    /** Where pictures will be. */
    static JComponent placeholder(String words) {
        JLabel label = Style.label(words, Style.TEXT, Style.QUIET);
        label.setHorizontalAlignment(SwingConstants.CENTER);
        return label;
    }
}
