package org.activestim.mm.window;

import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.Font;
import java.util.LinkedHashSet;
import java.util.Set;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JTextArea;
import javax.swing.plaf.basic.BasicButtonUI;

/** What is going on, beside the lamps and the Stop that are there on every page. No dialog ever covers them. */
final class StatusBar {
    private static final Color CALM = new Color(0xF4F4F4);
    private static final Color TROUBLE = new Color(0xFFD9A0);

    private final JTextArea text = Form.paragraph("");
    private final BeamLamps lamps = new BeamLamps();
    private final JButton stop = new JButton("STOP");
    private final JPanel panel = new JPanel(new BorderLayout(8, 0));
    private final Set<String> warnings = new LinkedHashSet<>();
    private String message = "";
    private boolean trouble;

    StatusBar() {
        text.setName("status");
        text.setOpaque(true);
        text.setFocusable(true);
        text.setForeground(Color.BLACK);
        text.setBorder(BorderFactory.createEmptyBorder(4, 6, 4, 6));
        // Windows' own look ignores a button's colour.
        stop.setUI(new BasicButtonUI());
        stop.setBorder(BorderFactory.createRaisedBevelBorder());
        stop.setOpaque(true);
        stop.setBackground(new Color(0xC80000));
        stop.setForeground(Color.WHITE);
        stop.setFont(new Font(Font.SANS_SERIF, Font.BOLD, 34));
        stop.setPreferredSize(new Dimension(210, 88));
        stop.setToolTipText("Closes the gate, turns the power down and ends the run (Esc)");
        JScrollPane scroller = new JScrollPane(text);
        scroller.setPreferredSize(new Dimension(300, 88));
        panel.setBorder(BorderFactory.createEmptyBorder(4, 8, 8, 8));
        panel.add(scroller, BorderLayout.CENTER);
        panel.add(Form.beside(lamps.panel(), stop), BorderLayout.EAST);
        refresh();
    }

    JPanel panel() {
        return panel;
    }

    BeamLamps lamps() {
        return lamps;
    }

    void onStop(Runnable action) {
        stop.addActionListener(click -> action.run());
    }

    /** Forgets the last job's warnings. */
    void begin(String words) {
        warnings.clear();
        say(words);
    }

    void say(String words) {
        show(words, false);
    }

    void problem(String words) {
        show(words, true);
    }

    /** Stays below the message until the next job. */
    void warn(String words) {
        warnings.add(words);
        refresh();
    }

    /** A warning that also colours the bar. */
    void trouble(String words) {
        trouble = true;
        warn(words);
    }

    private void show(String words, boolean isTrouble) {
        message = words;
        trouble = isTrouble;
        refresh();
    }

    private void refresh() {
        StringBuilder all = new StringBuilder(message);
        warnings.forEach(warning -> all.append("\nNote: ").append(warning));
        text.setBackground(trouble ? TROUBLE : CALM);
        if (!all.toString().equals(text.getText())) {
            text.setText(all.toString());
            text.setCaretPosition(0);
        }
    }
}
