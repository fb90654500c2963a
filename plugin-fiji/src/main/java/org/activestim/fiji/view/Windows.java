package org.activestim.fiji.view;

import java.awt.Component;
import java.awt.EventQueue;
import java.awt.event.KeyEvent;
import java.lang.reflect.InvocationTargetException;
import java.util.concurrent.CancellationException;
import javax.swing.JComponent;
import javax.swing.JOptionPane;
import javax.swing.JRootPane;
import javax.swing.KeyStroke;
import org.jspecify.annotations.Nullable;

/** What our Swing windows share. */
public final class Windows {
    private Windows() {}

    /** Runs on Swing's thread, and waits for it. */
    public static void onScreen(Runnable action) {
        if (EventQueue.isDispatchThread()) {
            action.run();
            return;
        }
        try {
            EventQueue.invokeAndWait(action);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        } catch (InvocationTargetException failure) {
            throw new IllegalStateException(failure.getCause());
        }
    }

    public static void onEscape(JRootPane window, Runnable action) {
        window.registerKeyboardAction(
                key -> action.run(), KeyStroke.getKeyStroke(KeyEvent.VK_ESCAPE, 0), JComponent.WHEN_IN_FOCUSED_WINDOW);
    }

    /** Shows a refusal. Call it on Swing's thread. */
    public static void complain(@Nullable Component parent, String title, String message) {
        // Swing would render a line that starts with <html>, and messages quote users' text.
        JOptionPane.showMessageDialog(
                parent, wrap(message).replaceAll("(?im)^<html>", " $0"), title, JOptionPane.WARNING_MESSAGE);
    }

    /** Breaks lines at about 80 characters, between words where it can. */
    public static String wrap(String text) {
        return text.replaceAll("(.{1,80})(?:[ \\n]+|$)|(\\S{80})", "$1$2\n").trim();
    }
}
