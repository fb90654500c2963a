package org.activestim.fiji.view;

import java.awt.BorderLayout;
import java.awt.Color;
import java.util.Arrays;
import javax.swing.BorderFactory;
import javax.swing.JComponent;
import javax.swing.JPanel;
import org.activestim.recording.Verdict;
import org.activestim.task.Internal;

/** A tinted box with a verdict, a warning or a refusal, in the colour of its level. */
@Internal
public final class Notice {
    private Notice() {}

    public static JComponent of(Verdict verdict) {
        return of(verdict.level(), heading(verdict.level()), verdict.reason() + "\n" + verdict.nextStep());
    }

    /** The verdict and its reason in one line, above the views of a fit. */
    public static JComponent line(Verdict verdict) {
        JPanel line = new JPanel(new BorderLayout(10, 0));
        line.add(Style.label(heading(verdict.level()), Style.BOLD, colour(verdict.level())), BorderLayout.WEST);
        line.add(Style.label(verdict.reason(), Style.SMALL, Style.INK), BorderLayout.CENTER);
        return tinted(line, verdict.level(), 4);
    }

    /** {@code heading} may be empty. */
    public static JComponent of(Verdict.Level level, String heading, String words, JComponent... below) {
        Column box = new Column(6);
        if (!heading.isEmpty()) {
            box.add(Style.label(heading, Style.BOLD.deriveFont(15f), colour(level)));
        }
        box.add(Style.paragraph(words));
        Arrays.stream(below).forEach(box::add);
        return tinted(box, level, 10);
    }

    public static <T extends JComponent> T tinted(T box, Verdict.Level level, int marginPoints) {
        box.setOpaque(true);
        box.setBackground(new Color(
                level == Verdict.Level.TRUST ? 0xe6f4ee : level == Verdict.Level.CAUTION ? 0xfdf4dc : 0xfce9e4));
        box.setBorder(BorderFactory.createCompoundBorder(
                BorderFactory.createMatteBorder(0, 4, 0, 0, colour(level)),
                BorderFactory.createEmptyBorder(marginPoints, 10, marginPoints, 10)));
        return box;
    }

    /** Such as "Verdict: trust". */
    public static String heading(Verdict.Level level) {
        return "Verdict: " + level.word();
    }

    public static Color colour(Verdict.Level level) {
        return new Color(
                level == Verdict.Level.TRUST ? 0x00694d : level == Verdict.Level.CAUTION ? 0x8a5a00 : 0xa8290f);
    }
}
