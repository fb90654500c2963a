package org.activestim.mm.session;

import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Dialog;
import java.awt.Font;
import java.awt.GraphicsEnvironment;
import java.awt.Toolkit;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JFrame;
import javax.swing.JPanel;
import javax.swing.JTextArea;
import javax.swing.SwingUtilities;
import javax.swing.Timer;
import javax.swing.WindowConstants;
import org.activestim.task.Threads;

/** A flashing window above all others, and a beep, until someone says that the beam is blocked. */
final class AlarmWindow {
    static final String TITLE = "ActiveStim: LASER ALARM";

    private static final int BEAT_MILLIS = 600;
    private static final Color BRIGHT = new Color(0xD00000);
    private static final Color DARK = new Color(0x500000);

    private AlarmWindow() {}

    /** Returns at once. */
    static void raise(String words) {
        if (GraphicsEnvironment.isHeadless()) {
            return;
        }
        CountDownLatch acknowledged = new CountDownLatch(1);
        // The sound has a thread of its own, so that it is heard even if the Swing thread hangs.
        Threads.start("alarm", () -> beepUntil(acknowledged));
        SwingUtilities.invokeLater(() -> show(words, acknowledged));
    }

    private static void beepUntil(CountDownLatch acknowledged) {
        try {
            do {
                Toolkit.getDefaultToolkit().beep();
            } while (!acknowledged.await(BEAT_MILLIS, TimeUnit.MILLISECONDS));
        } catch (InterruptedException ending) {
            Thread.currentThread().interrupt();
        }
    }

    private static void show(String words, CountDownLatch acknowledged) {
        JTextArea text = new JTextArea(words);
        text.setFont(new Font(Font.SANS_SERIF, Font.BOLD, 40));
        text.setForeground(Color.WHITE);
        text.setLineWrap(true);
        text.setWrapStyleWord(true);
        text.setOpaque(false);
        text.setFocusable(false);
        text.setEditable(false);
        JButton blocked = new JButton("I have blocked the beam");
        blocked.setFont(new Font(Font.SANS_SERIF, Font.BOLD, 24));
        // A key meant for another window must not dismiss it.
        blocked.setFocusable(false);
        JPanel panel = new JPanel(new BorderLayout(0, 20));
        panel.setBorder(BorderFactory.createEmptyBorder(40, 40, 40, 40));
        panel.setBackground(BRIGHT);
        panel.add(text, BorderLayout.CENTER);
        panel.add(blocked, BorderLayout.SOUTH);

        JFrame frame = new JFrame(TITLE);
        frame.setContentPane(panel);
        frame.setDefaultCloseOperation(WindowConstants.DO_NOTHING_ON_CLOSE);
        frame.setModalExclusionType(Dialog.ModalExclusionType.APPLICATION_EXCLUDE);
        frame.setAlwaysOnTop(true);
        frame.setSize(900, 480);
        frame.setLocationRelativeTo(null);
        Timer flasher = new Timer(BEAT_MILLIS, tick -> {
            panel.setBackground(panel.getBackground().equals(BRIGHT) ? DARK : BRIGHT);
            frame.setState(JFrame.NORMAL);
        });
        blocked.addActionListener(click -> {
            acknowledged.countDown();
            flasher.stop();
            frame.dispose();
        });
        flasher.start();
        frame.setVisible(true);
    }
}
