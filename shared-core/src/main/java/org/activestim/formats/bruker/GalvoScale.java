package org.activestim.formats.bruker;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.activestim.formats.LitGroup.Spot;
import org.activestim.formats.text.CsvWriter;
import org.activestim.formats.text.TableRow;
import org.activestim.formats.text.TextTable;
import org.activestim.recording.Roi;
import org.activestim.recording.Segmentation;
import org.activestim.task.BadInputException;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/** The galvo volts at the edges of the image. Which edge has the lower voltage differs from rig to rig. */
final class GalvoScale {
    static final String SOURCES = "the MarkPoints XML that a run wrote with these points, the recording's .env or .xml,"
            + " or a table of the volts at the image's left, right, top and bottom";

    private static final String[] EDGES = {"left", "right", "top", "bottom"};
    private static final double ON_A_CELL_PIXELS = 3;
    private static final int FEWEST_POINTS_ON_CELLS = 3;
    private static final int MOST_POINTS_TRIED = 500;
    /** As a share of the image. */
    private static final double WORST_RESIDUAL = 0.005;

    private final double left;
    private final double right;
    private final double top;
    private final double bottom;
    /** Whether the file says which way the axes run. */
    final boolean isOriented;

    private GalvoScale(double left, double right, double top, double bottom, boolean isOriented) {
        this.left = left;
        this.right = right;
        this.top = top;
        this.bottom = bottom;
        this.isOriented = isOriented;
    }

    static GalvoScale read(Path file, String text, PointList list, Consumer<String> notes) {
        GalvoScale scale;
        if (!XmlElement.looksLikeXml(text)) {
            TextTable table = TextTable.parse(file, text, EDGES);
            scale = ofTable(table);
            table.noteOnUnread().ifPresent(notes);
        } else {
            XmlElement root = XmlElement.parse(file, text);
            scale = root.name.equals(MarkPointSeries.RUN) ? ofRun(root, list) : ofSettings(root);
        }
        if (!(Math.abs((scale.right - scale.left) * (scale.bottom - scale.top)) > 0)) {
            throw BadInputException.in(file, "gives the same voltage for opposite edges of the image. Correct it.");
        }
        return scale;
    }

    Spot spotOf(XmlElement point) {
        return new Spot((point.number("X") - left) / (right - left), (point.number("Y") - top) / (bottom - top), 1)
                .atDepth(PointList.depthOf(point));
    }

    double xVolts(double acrossFraction) {
        return left + acrossFraction * (right - left);
    }

    double yVolts(double downFraction) {
        return top + downFraction * (bottom - top);
    }

    /** This scale or a mirror image of it, if one puts most of the list's points on ROIs and the others do not. */
    Optional<GalvoScale> orientedBy(PointList list, Segmentation segmentation) {
        List<XmlElement> points = list.points.subList(0, Math.min(list.points.size(), MOST_POINTS_TRIED));
        List<Roi> rois = new ArrayList<>(segmentation.cells().asList());
        rois.addAll(segmentation.others().asList());
        List<GalvoScale> mirrors = Stream.of(
                        new GalvoScale(left, right, top, bottom, true),
                        new GalvoScale(left, right, bottom, top, true),
                        new GalvoScale(right, left, top, bottom, true),
                        new GalvoScale(right, left, bottom, top, true))
                .sorted(Comparator.comparingLong(scale -> -scale.hits(points, rois, segmentation)))
                .collect(Collectors.toList());
        long best = mirrors.get(0).hits(points, rois, segmentation);
        boolean clear = best >= Math.max(FEWEST_POINTS_ON_CELLS, points.size() / 2.0)
                && best > 2 * mirrors.get(1).hits(points, rois, segmentation);
        return clear ? Optional.of(mirrors.get(0)) : Optional.empty();
    }

    boolean isMirrorOf(GalvoScale other) {
        return left != other.left || top != other.top;
    }

    void save(Path file) {
        try (CsvWriter csv = new CsvWriter(file, EDGES)) {
            csv.row(left, right, top, bottom);
        }
    }

    private long hits(List<XmlElement> points, List<Roi> rois, Segmentation segmentation) {
        return points.stream()
                .map(this::spotOf)
                .map(spot -> Roi.at(
                        0,
                        0,
                        spot.xPixels(segmentation.field().widthPixels()),
                        spot.yPixels(segmentation.field().heightPixels())))
                .filter(place -> rois.stream().anyMatch(roi -> roi.distancePixels(place) <= ON_A_CELL_PIXELS))
                .count();
    }

    private static GalvoScale ofTable(TextTable table) {
        List<TableRow> rows = table.rows();
        if (rows.size() != 1) {
            throw BadInputException.in(table.file(), "needs one row: the volts at the left, right, top and bottom.");
        }
        TableRow row = rows.get(0);
        return new GalvoScale(row.number("left"), row.number("right"), row.number("top"), row.number("bottom"), true);
    }

    /** A run notes where in the image each point of the list lay. */
    private static GalvoScale ofRun(XmlElement run, PointList list) {
        SimpleRegression across = new SimpleRegression();
        SimpleRegression down = new SimpleRegression();
        for (XmlElement step : MarkPointSeries.stepsOf(run)) {
            List<XmlElement> seen = step.children("Point");
            XmlElement[] listed = list.pointsOf(step);
            for (int at = 0; at < seen.size() && seen.size() == listed.length; at++) {
                across.addData(seen.get(at).number("X"), listed[at].number("X"));
                down.addData(seen.get(at).number("Y"), listed[at].number("Y"));
            }
        }
        for (SimpleRegression axis : new SimpleRegression[] {across, down}) {
            if (!(Math.sqrt(axis.getMeanSquareError()) <= WORST_RESIDUAL * Math.abs(axis.getSlope()))
                    || Math.sqrt(axis.getXSumSquares() / axis.getN()) < 10 * WORST_RESIDUAL) {
                throw BadInputException.in(
                        run.file,
                        "does not give the galvo scale: it needs three or more points of "
                                + list.root.file.getFileName()
                                + ", spread over the image. Give the .gpl of this very run.");
            }
        }
        return new GalvoScale(across.predict(0), across.predict(1), down.predict(0), down.predict(1), true);
    }

    private static GalvoScale ofSettings(XmlElement root) {
        return new GalvoScale(
                setting(root, "minVoltage", "XAxis"),
                setting(root, "maxVoltage", "XAxis"),
                setting(root, "minVoltage", "YAxis"),
                setting(root, "maxVoltage", "YAxis"),
                false);
    }

    private static double setting(XmlElement root, String key, String axis) {
        return root.children("PVStateShard").stream()
                .flatMap(shard -> shard.children("PVStateValue").stream())
                .filter(value -> value.text("key").equals(key))
                .flatMap(value -> value.children("IndexedValue").stream())
                .filter(value -> value.text("index").equals(axis))
                .findFirst()
                .orElseThrow(() ->
                        BadInputException.in(root.file, "has no " + key + " for the galvos. Give " + SOURCES + "."))
                .number("value");
    }
}
