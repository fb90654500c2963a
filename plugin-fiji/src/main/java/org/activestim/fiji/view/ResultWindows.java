package org.activestim.fiji.view;

import ij.WindowManager;
import ij.gui.ImageWindow;
import ij.measure.ResultsTable;
import ij.text.TextWindow;
import java.awt.GraphicsEnvironment;
import java.awt.Rectangle;
import java.awt.Window;
import java.io.File;
import java.nio.file.Path;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Titles and places for the windows of a result. The title bar names the experiment, while the name that macros use
 * stays the same for every experiment.
 */
@Internal
public final class ResultWindows {
    private static final int TABLE_WIDTH_POINTS = 760;
    private static final int TABLE_HEIGHT_POINTS = 280;
    /** ImageJ's own window is usually above this. */
    private static final int TOP_POINTS = 130;

    private ResultWindows() {}

    /** A folder by its last two names, such as "mouse 7/fit". */
    public static String experimentOf(Path folder) {
        Path whole = folder.toAbsolutePath().normalize();
        int names = whole.getNameCount();
        return (names < 2 ? whole : whole.subpath(names - 2, names)).toString().replace(File.separatorChar, '/');
    }

    /** In place of any earlier table of this name. */
    public static void showTable(ResultsTable table, String name, String experiment) {
        Windows.closeTable(name);
        TextWindow window = new TableWindow(name, experiment);
        table.show(name);
        Rectangle screen = screen();
        window.setLocation(screen.x + screen.width - window.getWidth(), screen.y + TOP_POINTS);
    }

    /** On the left, where no table goes. */
    static void place(ImageWindow window, String experiment) {
        String suffix = ": " + experiment;
        // ImageJ sets the title again at every zoom.
        window.addPropertyChangeListener("title", change -> {
            if (!window.getTitle().endsWith(suffix)) {
                window.setTitle(window.getTitle() + suffix);
            }
        });
        window.setTitle(window.getTitle() + suffix);
        Rectangle screen = screen();
        window.setLocation(
                screen.x,
                Math.max(screen.y, Math.min(screen.y + TOP_POINTS, screen.y + screen.height - window.getHeight())));
    }

    /** Brings the Log, with its warnings and the verdict, to the front, below the table. */
    public static void uncoverLog() {
        Window log = WindowManager.getWindow("Log");
        if (log != null) {
            Rectangle screen = screen();
            int top = TOP_POINTS + TABLE_HEIGHT_POINTS;
            int width = Math.min(TABLE_WIDTH_POINTS, screen.width);
            log.setBounds(
                    screen.x + screen.width - width,
                    screen.y + top,
                    width,
                    Math.max(TABLE_HEIGHT_POINTS / 2, Math.min(2 * TABLE_HEIGHT_POINTS, screen.height - top)));
            log.toFront();
        }
    }

    private static Rectangle screen() {
        return GraphicsEnvironment.getLocalGraphicsEnvironment().getMaximumWindowBounds();
    }

    /** ImageJ finds a table by {@link #getTitle}, so that leaves out the experiment. */
    private static final class TableWindow extends TextWindow {
        private static final long serialVersionUID = 1L;

        /** Null while ImageJ's constructor runs. */
        private final @Nullable String suffix;

        TableWindow(String name, String experiment) {
            super(name, "", TABLE_WIDTH_POINTS, TABLE_HEIGHT_POINTS);
            suffix = ": " + experiment;
            setTitle(name);
        }

        @Override
        public void setTitle(String name) {
            super.setTitle(suffix == null ? name : name + suffix);
        }

        @Override
        public String getTitle() {
            String shown = super.getTitle();
            return suffix != null && shown.endsWith(suffix)
                    ? shown.substring(0, shown.length() - suffix.length())
                    : shown;
        }
    }
}
