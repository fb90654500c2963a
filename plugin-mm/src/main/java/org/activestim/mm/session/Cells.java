package org.activestim.mm.session;

import ij.plugin.frame.RoiManager;
import java.awt.Point;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.activestim.formats.RecordingSource;
import org.activestim.recording.CameraGeometry;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.Roi;
import org.activestim.recording.RoiNumbers;
import org.activestim.recording.Rois;
import org.activestim.recording.Segmentation;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;

/** Where a run's cells come from. */
public final class Cells {
    private Cells() {}

    /** The cells of a Suite2p folder, or of an NWB or CaImAn file. A run finds them in today's image through its mean image. */
    public static Segmentation fromSuite2p(Path folder) {
        Segmentation segmentation = RecordingSource.at(folder).segmentation();
        if (segmentation.cells().asList().stream()
                        .mapToInt(Roi::plane)
                        .distinct()
                        .count()
                > 1) {
            throw BadInputException.in(
                    folder,
                    "it holds several planes, and a run images one. Choose that plane's Suite2p folder, such as plane0.");
        }
        return segmentation;
    }

    /** The outlines in ImageJ's ROI Manager, drawn on today's image. */
    public static Segmentation fromRoiManager() {
        return fromRoiManager(Progress.SILENT);
    }

    /** The same, with a warning of how outlines were numbered that have no number for a name. */
    public static Segmentation fromRoiManager(Progress progress) {
        RoiManager manager = RoiManager.getInstance();
        return fromOutlines(progress::warn, manager == null ? new ij.gui.Roi[0] : manager.getRoisAsArray());
    }

    /** Refuses cells that were not drawn on images of this camera's size. */
    public static void requireInside(Segmentation cells, CameraGeometry camera) {
        int width = camera.widthPixels();
        int height = camera.heightPixels();
        FieldOfView field = cells.field();
        boolean fits = !field.hasSize() || (field.widthPixels() == width && field.heightPixels() == height);
        for (Roi cell : cells.cells().asList()) {
            for (int pixel = 0; pixel < cell.pixelCount(); pixel++) {
                fits &= cell.pixelX(pixel) >= 0
                        && cell.pixelX(pixel) < width
                        && cell.pixelY(pixel) >= 0
                        && cell.pixelY(pixel) < height;
            }
        }
        if (!fits) {
            throw new BadInputException("The cells do not fit the calibrated image of " + width + " x " + height
                    + " pixels. Use ROIs that lie inside images of this size.");
        }
    }

    /** Numbered as in Fiji. */
    static Segmentation fromOutlines(Consumer<String> warning, ij.gui.Roi... outlines) {
        if (outlines.length == 0) {
            throw new BadInputException("The ROI Manager is empty. Snap an image, outline each cell and press T.");
        }
        int[] numbers = RoiNumbers.ofOutlines(
                Arrays.stream(outlines)
                        .map(outline -> String.valueOf(outline.getName()))
                        .collect(Collectors.toList()),
                warning);
        List<Roi> cells = new ArrayList<>();
        for (int index = 0; index < outlines.length; index++) {
            cells.add(cellOf(outlines[index], numbers[index], index + 1));
        }
        cells.sort(Comparator.comparingInt(Roi::number));
        return Segmentation.of(new Rois(cells), FieldOfView.UNKNOWN);
    }

    private static Roi cellOf(ij.gui.Roi outline, int number, int row) {
        Point[] pixels = outline.isArea()
                ? Arrays.stream(outline.getContainedPoints())
                        .filter(pixel -> pixel.x >= 0 && pixel.y >= 0)
                        .toArray(Point[]::new)
                : new Point[0];
        if (pixels.length == 0) {
            throw new BadInputException("Entry " + row + " of the ROI Manager, '" + outline.getName()
                    + "', encloses no pixel. Outline the cell with the oval or freehand tool, or delete the entry.");
        }
        float[] weights = new float[pixels.length];
        Arrays.fill(weights, 1);
        return new Roi(
                number,
                0,
                Arrays.stream(pixels).mapToInt(pixel -> pixel.x).toArray(),
                Arrays.stream(pixels).mapToInt(pixel -> pixel.y).toArray(),
                weights);
    }
}
