package org.activestim.fiji.view;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.ImageWindow;
import ij.measure.ResultsTable;
import ij.process.FloatProcessor;
import java.awt.Rectangle;
import java.nio.file.Path;
import java.util.Arrays;
import javax.swing.Timer;
import org.activestim.fiji.figures.ColourScale;
import org.activestim.recording.MatrixLayout;
import org.activestim.recording.Verdict;
import org.activestim.results.Connection;
import org.activestim.results.Connections;
import org.activestim.results.FitResult;
import org.activestim.results.ResultFolder;

/** A finished fit as an ImageJ image and a results table. */
public final class FitDisplay {
    private static final String IMAGE_TITLE = "Connectivity";
    private static final String TABLE_TITLE = "Connections";
    private static final String GIVEN_TITLE = "activestim.title";
    /** ImageJ's table formats every row as text before it appears. */
    private static final int MOST_ROWS = 20_000;

    private static final double MATRIX_POINTS = 480;
    private static final double MOST_MAGNIFICATION = 32;
    private static final int SETTLING_MILLIS = 400;

    private FitDisplay() {}

    /** {@code onExplore} answers the button under the matrix. */
    public static void show(Path folder, Runnable onExplore) {
        FitResult fit = ResultFolder.open(folder);
        if (fit.connectivity().uncertainty().isPresent()) {
            ResultWindows.showTable(table(fit), TABLE_TITLE, ResultWindows.experimentOf(folder));
        } else {
            IJ.log("This estimator gives no uncertainty, so there is no table of connections.");
            Windows.closeTable(TABLE_TITLE); // an earlier fit's would be taken for this one's
        }
        if (fit.connections().size() > MOST_ROWS) {
            IJ.log("The table shows the " + MOST_ROWS + " most certain connections; connections.csv has them all.");
        }
        closeEarlierMatrix();
        ImagePlus image = matrix(fit, folder);
        image.show();
        ImageWindow window = image.getWindow();
        if (window != null) {

            Windows.onScreen(() -> {
                window.add(new MatrixLegend(image, fit.verdict().map(Verdict::level), onExplore));
                magnify(window);
                ResultWindows.place(window, ResultWindows.experimentOf(folder));
                // A window manager may answer late with the size from before, which would crop the matrix.
                Timer settled = new Timer(SETTLING_MILLIS, tick -> {
                    if (!window.isClosed() && window.getCanvas().getMagnification() == magnification(image)) {
                        magnify(window);
                    }
                });
                settled.setRepeats(false);
                settled.start();
            });
        }
    }

    private static double magnification(ImagePlus image) {
        double fitting = MATRIX_POINTS / Math.max(image.getWidth(), image.getHeight());
        return fitting < 1 ? fitting : Math.min(MOST_MAGNIFICATION, Math.floor(fitting));
    }

    /** To a size that can be read, and that leaves room for the table and the Log. */
    private static void magnify(ImageWindow window) {
        ImagePlus image = window.getImagePlus();
        double factor = magnification(image);
        window.getCanvas().setSourceRect(new Rectangle(image.getWidth(), image.getHeight()));
        window.getCanvas().setMagnification(factor);
        window.getCanvas().setSize((int) (factor * image.getWidth()), (int) (factor * image.getHeight()));
        window.pack();
        window.getCanvas().repaint();
    }

    /** One that the user has renamed or changed is theirs, and stays. */
    private static void closeEarlierMatrix() {
        int[] open = WindowManager.getIDList();
        for (int id : open == null ? new int[0] : open) {
            ImagePlus image = WindowManager.getImage(id);
            if (image != null && image.getTitle().equals(image.getProperty(GIVEN_TITLE)) && !image.changes) {
                image.close();
            }
        }
    }

    /** Pixel (x, y) is cell y's response to stimulating cell x. */
    static ImagePlus matrix(FitResult fit, Path folder) {
        MatrixLayout layout = fit.rois().layout();
        int columns = layout.targetCount();
        FloatProcessor pixels = new FloatProcessor(columns, layout.recordedCount());
        for (int pair = 0; pair < pixels.getPixelCount(); pair++) {
            pixels.setf(pair, (float) fit.connectivity().effects().get(pair / columns, layout.unitOf(pair % columns)));
        }
        ImagePlus image = new ImagePlus(WindowManager.makeUniqueName(IMAGE_TITLE), pixels);
        image.setProperty(
                "Info",
                "Results: " + folder.toAbsolutePath()
                        + "\nColumns (x) are stimulated cells, rows (y) responding cells.\n" + "ROI numbers, in order: "
                        + Arrays.toString(fit.rois().recorded().numbers())
                        + (layout.isSquare()
                                ? ""
                                : "\nThose are the rows. ROI of each column, or -1 for none: "
                                        + Arrays.toString(layout.targetRois())));
        image.setProperty(GIVEN_TITLE, image.getTitle());
        Diverging.apply(image, ColourScale.limitFor(fit));
        return image;
    }

    /** With the columns of connections.csv. */
    static ResultsTable table(FitResult fit) {
        Connections connections = fit.connections();
        int[] numbers = fit.rois().numbers();
        MatrixLayout layout = fit.rois().layout();
        ResultsTable table = new ResultsTable();
        table.setPrecision(4);
        for (Connection pair : connections.subList(0, Math.min(connections.size(), MOST_ROWS))) {
            table.incrementCounter();
            table.addValue("stimulated_roi", layout.targetNumber(pair.stimulated()));
            table.addValue("responder_roi", numbers[pair.responder()]);
            table.addValue("effect", pair.effect());
            table.addValue("low_95", pair.low());
            table.addValue("high_95", pair.high());
            table.addValue("q_value", pair.qValue());
            table.addValue("distance_pixels", pair.distancePixels());
            table.addValue(
                    "stray_light",
                    Double.isNaN(pair.distancePixels()) ? "unknown" : pair.mayBeStrayLight() ? "possible" : "no");
            if (!layout.isSquare()) {
                table.addValue("stimulated_column", layout.columnOf(pair.stimulated()));
            }
        }
        if (connections.isEmpty()) {
            IJ.log("No pair passes the false-discovery rate, so the table of connections is empty.");
        } else {
            table.setDecimalPlaces(table.getColumnIndex("distance_pixels"), 1);
        }
        return table;
    }
}
