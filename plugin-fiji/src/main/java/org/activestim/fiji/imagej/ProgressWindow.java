package org.activestim.fiji.imagej;

import ij.IJ;
import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JDialog;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JProgressBar;
import javax.swing.Timer;
import org.activestim.fiji.view.Windows;

/** A bar and a Cancel button for a job that was started from a dialog. It lives on Swing's thread. */
final class ProgressWindow {
    private static final int FIRST_SHOWN_MILLIS = 400;
    private static final int REFRESH_MILLIS = 100;

    private final JDialog window;
    private final Timer refresh;

    ProgressWindow(String title, Supplier<String> activity, DoubleSupplier fractionDone, Runnable cancel) {
        JDialog dialog = new JDialog(IJ.getInstance(), title, false);
        JLabel label = new JLabel(" ");
        JProgressBar bar = new JProgressBar(0, 1000);
        bar.setPreferredSize(new Dimension(380, 18));
        JButton button = new JButton("Cancel (Esc)");
        button.addActionListener(click -> {
            button.setEnabled(false);
            cancel.run();
        });
        JPanel content = new JPanel(new BorderLayout(10, 8));
        content.setBorder(BorderFactory.createEmptyBorder(12, 12, 12, 12));
        content.add(label, BorderLayout.NORTH);
        content.add(bar, BorderLayout.CENTER);
        content.add(button, BorderLayout.EAST);
        dialog.setContentPane(content);
        dialog.setDefaultCloseOperation(JDialog.DO_NOTHING_ON_CLOSE);
        dialog.addWindowListener(new WindowAdapter() {
            @Override
            public void windowClosing(WindowEvent event) {
                button.doClick();
            }
        });
        Windows.onEscape(dialog.getRootPane(), button::doClick);
        dialog.pack();
        dialog.setLocationRelativeTo(null);
        window = dialog;
        refresh = new Timer(REFRESH_MILLIS, tick -> {
            label.setText(button.isEnabled() ? activity.get() : "Stopping");
            bar.setValue((int) (bar.getMaximum() * fractionDone.getAsDouble()));
            if (!dialog.isVisible()) {
                dialog.setVisible(true);
            }
        });
        refresh.setInitialDelay(FIRST_SHOWN_MILLIS);
        refresh.start();
    }

    void close() {
        refresh.stop();
        window.dispose();
    }
}
