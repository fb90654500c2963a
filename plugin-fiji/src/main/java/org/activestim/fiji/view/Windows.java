package org.activestim.fiji.view;

import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.ImageCanvas;
import ij.text.TextWindow;
import java.awt.Component;
import java.awt.Desktop;
import java.awt.Dimension;
import java.awt.EventQueue;
import java.awt.Frame;
import java.awt.GraphicsEnvironment;
import java.awt.Rectangle;
import java.awt.event.KeyEvent;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import javax.swing.JComponent;
import javax.swing.JFrame;
import javax.swing.JOptionPane;
import javax.swing.JRootPane;
import javax.swing.KeyStroke;
import org.activestim.task.BadInputException;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/** What our windows share. */
public final class Windows {
    private static final int READABLE_PIXELS = 380;
    private static final int MOST_ZOOM_STEPS = 10;

    private Windows() {}

    /** Refuses to go on under {@code --headless}; {@code what} reads like "The explorer". */
    public static void requireScreen(String what) {
        if (GraphicsEnvironment.isHeadless()) {
            throw new BadInputException(what + " needs a screen. Start Fiji without --headless.");
        }
    }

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

    /** Shows a window of ours at its usual size, or as large as the screen allows, and lists it in ImageJ's Window menu. */
    @Internal
    public static void showWithin(JFrame window, Dimension usual) {
        window.setDefaultCloseOperation(JFrame.DISPOSE_ON_CLOSE);
        window.addWindowListener(new WindowAdapter() {
            @Override
            public void windowClosed(WindowEvent event) {
                WindowManager.removeWindow(window);
            }
        });
        Rectangle screen = GraphicsEnvironment.getLocalGraphicsEnvironment().getMaximumWindowBounds();
        window.setSize(Math.min(usual.width, screen.width), Math.min(usual.height, screen.height));
        window.setLocationRelativeTo(null);
        WindowManager.addWindow(window);
        window.setVisible(true);
    }

    public static void onEscape(JRootPane window, Runnable action) {
        window.registerKeyboardAction(
                key -> action.run(), KeyStroke.getKeyStroke(KeyEvent.VK_ESCAPE, 0), JComponent.WHEN_IN_FOCUSED_WINDOW);
    }

    /** Shows a refusal. Call it on Swing's thread. */
    public static void complain(@Nullable Component parent, String title, String message) {
        offer(parent, title, message, Collections.emptyList());
    }

    /** The same with further buttons after OK. Returns which of them was pressed, or else a negative number. */
    @Internal
    public static int offer(@Nullable Component parent, String title, String message, List<String> buttons) {
        Object[] choices = Stream.concat(Stream.of("OK"), buttons.stream()).toArray();
        // Swing would render a line that starts with <html>, and messages quote users' text.
        String text = wrap(message).replaceAll("(?im)^<html>", " $0");
        return JOptionPane.showOptionDialog(
                        parent,
                        text,
                        title,
                        JOptionPane.DEFAULT_OPTION,
                        JOptionPane.WARNING_MESSAGE,
                        null,
                        choices,
                        choices[0])
                - 1;
    }

    /** Opens a page in the browser, or a folder in the system's file manager. False when none would start. */
    @Internal
    public static boolean openOutside(Path path) {
        try {
            Desktop.getDesktop().open(path.toFile());
            return true;
        } catch (IOException | UnsupportedOperationException | IllegalArgumentException cannot) {
            return false;
        }
    }

    /** Zooms in on a small image until it can be read. */
    public static void enlarge(ImagePlus image) {
        ImageCanvas canvas = image.getCanvas();
        int side = Math.max(image.getWidth(), image.getHeight());
        for (int step = 0;
                canvas != null && step < MOST_ZOOM_STEPS && side * canvas.getMagnification() < READABLE_PIXELS;
                step++) {
            onScreen(() -> canvas.zoomIn(0, 0));
        }
    }

    static void closeTable(String title) {
        Frame window = WindowManager.getFrame(title);
        if (window instanceof TextWindow) {
            ((TextWindow) window).close(false);
        }
    }

    /** Breaks lines at about 80 characters, between words where it can. */
    public static String wrap(String text) {
        return text.replaceAll("(.{1,80})(?:[ \\n]+|$)|(\\S{80})", "$1$2\n").trim();
    }
}
