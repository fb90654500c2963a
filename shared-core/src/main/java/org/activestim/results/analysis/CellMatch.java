package org.activestim.results.analysis;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.activestim.formats.text.TableRow;
import org.activestim.formats.text.TextTable;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.task.BadInputException;
import org.activestim.task.Internal;

/**
 * Which unit of a later fit is each unit of an earlier one. By position, cells are mutual nearest neighbours under the
 * similarity transform x = s R x' + t, found by iterative closest points. Each round takes O(cells^2).
 */
@Internal
public final class CellMatch {
    public static final int NONE = -1;

    private static final String BEFORE = "before_roi";
    private static final String AFTER = "after_roi";
    private static final String CURE = "Give matches, a table with the columns before_roi and after_roi.";

    /** Of the usual distance between neighbours. Unrelated fields match about a fifth of their cells within it. */
    private static final double TOLERANCE = 0.35;

    private static final double LEAST_SHARE = 0.5;
    private static final int REFINEMENTS = 8;

    /** For each earlier unit, the later one or {@link #NONE}. */
    public final int[] later;

    /** Reads like "by position". */
    public final String method;

    public final int cellCount;

    /** Targets that are no recorded cell have no position, so they match only where both fits list the same targets. */
    private CellMatch(Rois before, Rois after, int[] ofRecorded, String method) {
        this.method = method;
        cellCount = (int) Arrays.stream(ofRecorded).filter(cell -> cell != NONE).count();
        boolean sameTargets = before.size() == after.size()
                && ofRecorded.length == after.layout().recordedCount()
                && Arrays.equals(before.layout().targetRois(), after.layout().targetRois());
        later = Indices.of(
                before.size(), unit -> unit < ofRecorded.length ? ofRecorded[unit] : sameTargets ? unit : NONE);
    }

    public static CellMatch byTable(Rois before, Rois after, Path file, Consumer<String> warnings) {
        TextTable table = TextTable.read(file, BEFORE, AFTER);
        table.require(BEFORE, AFTER);
        int[] later = new int[before.layout().recordedCount()];
        Arrays.fill(later, NONE);
        Map<String, Integer> lines = new HashMap<>();
        for (TableRow row : table.rows()) {
            if (row.isEmpty(BEFORE) || row.isEmpty(AFTER) || row.integer(BEFORE) < 0 || row.integer(AFTER) < 0) {
                continue;
            }
            int cell = before.cellOf(row.uniqueRoi(BEFORE, lines));
            int match = after.cellOf(row.uniqueRoi(AFTER, lines));
            if (cell >= 0) {
                later[cell] = match;
            }
        }
        table.noteOnUnread().ifPresent(warnings);
        CellMatch match = new CellMatch(before, after, later, "by the table");
        if (match.cellCount == 0) {
            throw BadInputException.in(file, "no row names a cell of both fits. Use Suite2p's ROI numbers, from 0.");
        }
        return match;
    }

    /** {@code pixelRatio} is the size of a later pixel over that of an earlier one. */
    public static CellMatch find(Rois before, Rois after, double pixelRatio) {
        Rois first = before.recorded();
        Rois second = after.recorded();
        boolean placed = first.hasPositions() && second.hasPositions();
        if (Arrays.equals(first.numbers(), second.numbers())
                && (!placed
                        || IntStream.range(0, first.size())
                                .allMatch(cell -> first.get(cell).distancePixels(second.get(cell)) == 0))) {
            return new CellMatch(before, after, IntStream.range(0, first.size()).toArray(), "by ROI number");
        }
        if (!placed) {
            throw new BadInputException(
                    "The two fits have different ROI numbers, and no positions to match them by. " + CURE);
        }
        CellMatch match = new CellMatch(before, after, byPosition(first, second, pixelRatio), "by position");
        int possible = Math.min(first.size(), second.size());
        if (match.cellCount < Math.max(LEAST_SHARE * possible, 5)) {
            throw new BadInputException("Only " + match.cellCount + " of " + possible
                    + " cells match by position, so the two fits may not show the same field. " + CURE);
        }
        return match;
    }

    /** The commonest offset gives a first match. Rotation and zoom are then fitted to the matches, which are made again. */
    private static int[] byPosition(Rois first, Rois second, double pixelRatio) {
        double[][] fixed = places(first, 1);
        double[][] moving = places(second, pixelRatio);
        double tolerance = TOLERANCE
                * Vectors.median(Vectors.of(
                        fixed.length,
                        cell -> IntStream.range(0, fixed.length)
                                .filter(other -> other != cell)
                                .mapToDouble(other -> distance(fixed[cell], fixed[other]))
                                .min()
                                .orElse(0)));
        double[] shift = commonestOffset(fixed, moving, tolerance);
        for (double[] place : moving) {
            place[0] += shift[0];
            place[1] += shift[1];
        }
        for (int round = 0; round < REFINEMENTS; round++) {
            align(fixed, moving, mutualNearest(fixed, moving, tolerance));
        }
        return mutualNearest(fixed, moving, tolerance);
    }

    /** x, y and plane. */
    private static double[][] places(Rois cells, double scale) {
        return cells.asList().stream()
                .map((Roi roi) -> new double[] {scale * roi.centreXPixels(), scale * roi.centreYPixels(), roi.plane()})
                .toArray(double[][]::new);
    }

    private static double distance(double[] one, double[] other) {
        return one[2] == other[2]
                ? Math.sqrt(Math.pow(one[0] - other[0], 2) + Math.pow(one[1] - other[1], 2))
                : Double.POSITIVE_INFINITY;
    }

    /** Each offset votes for the four grid points around it, so that no peak is split. */
    private static double[] commonestOffset(double[][] fixed, double[][] moving, double step) {
        Map<Long, double[]> votes = new HashMap<>();
        for (double[] one : fixed) {
            for (double[] other : moving) {
                double x = one[0] - other[0];
                double y = one[1] - other[1];
                for (int corner = 0; corner < 4 && one[2] == other[2]; corner++) {
                    long key = ((long) Math.floor(x / step) + corner % 2) * 1_000_003
                            + (long) Math.floor(y / step)
                            + corner / 2;
                    double[] sums = votes.computeIfAbsent(key, absent -> new double[3]);
                    sums[0] += x;
                    sums[1] += y;
                    sums[2]++;
                }
            }
        }
        return votes.values().stream()
                .max(Comparator.comparingDouble(sums -> sums[2]))
                .map(sums -> new double[] {sums[0] / sums[2], sums[1] / sums[2]})
                .orElse(new double[2]);
    }

    private static int[] mutualNearest(double[][] fixed, double[][] moving, double tolerance) {
        return Indices.of(fixed.length, cell -> {
            int other = nearest(fixed[cell], moving, tolerance);
            return other != NONE && nearest(moving[other], fixed, tolerance) == cell ? other : NONE;
        });
    }

    private static int nearest(double[] place, double[][] among, double tolerance) {
        int best = NONE;
        double least = tolerance;
        for (int cell = 0; cell < among.length; cell++) {
            double distance = distance(place, among[cell]);
            if (distance < least) {
                least = distance;
                best = cell;
            }
        }
        return best;
    }

    /** Moves all of {@code moving} by the shift, rotation and zoom that suit the matches in least squares. */
    private static void align(double[][] fixed, double[][] moving, int[] matches) {
        int[] cells = Indices.where(fixed.length, cell -> matches[cell] != NONE);
        double[] to = Vectors.of(2, axis -> Vectors.mean(Vectors.of(cells.length, at -> fixed[cells[at]][axis])));
        double[] from =
                Vectors.of(2, axis -> Vectors.mean(Vectors.of(cells.length, at -> moving[matches[cells[at]]][axis])));
        double cosine = 0;
        double sine = 0;
        double squares = 0;
        for (int cell : cells) {
            double x = moving[matches[cell]][0] - from[0];
            double y = moving[matches[cell]][1] - from[1];
            cosine += x * (fixed[cell][0] - to[0]) + y * (fixed[cell][1] - to[1]);
            sine += x * (fixed[cell][1] - to[1]) - y * (fixed[cell][0] - to[0]);
            squares += x * x + y * y;
        }
        for (int cell = 0; cell < moving.length && squares > 0; cell++) {
            double x = moving[cell][0] - from[0];
            double y = moving[cell][1] - from[1];
            moving[cell][0] = to[0] + (cosine * x - sine * y) / squares;
            moving[cell][1] = to[1] + (sine * x + cosine * y) / squares;
        }
    }
}
