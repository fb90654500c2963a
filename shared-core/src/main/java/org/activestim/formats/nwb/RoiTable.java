package org.activestim.formats.nwb;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.activestim.formats.HeapWatch;
import org.activestim.formats.Limits;
import org.activestim.formats.StoredCells;
import org.activestim.formats.hdf5.Hdf5Node;
import org.activestim.linalg.Vectors;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.Roi;
import org.activestim.task.Progress;

/** A PlaneSegmentation: a row for each ROI, with its mask and perhaps a mark for cells. */
final class RoiTable {
    private static final String PIXELS = "pixel_mask";
    private static final String VOXELS = "voxel_mask";
    private static final String IMAGES = "image_mask";
    private static final String[] MARKS = {"iscell", "is_cell", "is_soma", "Accepted", "accepted", "valid_roi"};
    private static final int HEAP_BYTES_PER_PIXEL = 50;
    /** A pixel size outside this range is a placeholder, or in another unit than it says. */
    private static final double LEAST_MICRONS = 0.05;

    private static final double MOST_MICRONS = 20;

    final Hdf5Node node;
    final int count;
    /** The standard puts x first. Suite2p and the Allen Institute put the row there. */
    private final boolean rowComesFirst;

    RoiTable(Hdf5Node node, boolean isFromSuite2p) {
        this.node = node;
        count = Limits.ROIS.check(node.file(), node.get("id").size());
        rowComesFirst = isFromSuite2p || has("is_soma") || has("iscell");
    }

    static boolean isOne(Hdf5Node group) {
        return NwbContents.typeOf(group).equals("PlaneSegmentation")
                || group.name().equals("PlaneSegmentation");
    }

    /** The rows that a region lists. */
    int[] rowsIn(Hdf5Node region) {
        double[] rows = region.numbers();
        if (!Arrays.stream(rows).allMatch(row -> row >= 0 && row < count)) {
            throw region.refusal("names a row that its table of " + count + " ROIs does not have");
        }
        return Arrays.stream(rows).mapToInt(row -> (int) row).toArray();
    }

    /** The name of the column that marks the cells. */
    Optional<String> mark() {
        return Stream.of(MARKS).filter(this::has).findFirst();
    }

    BitSet cells() {
        BitSet cells = new BitSet();
        cells.set(0, count);
        mark().ifPresent(column -> {
            List<double[]> marks = NwbContents.rowsOf(node, column, "");
            for (int row = 0; row < count; row++) {
                cells.set(row, marks.get(row).length > 0 && marks.get(row)[0] > 0.5);
            }
        });
        return cells;
    }

    boolean idsAreRows() {
        double[] ids = node.get("id").numbers();
        return IntStream.range(0, count).allMatch(row -> ids[row] == row);
    }

    /** Numbered from {@code firstNumber}. A voxel's z is added to {@code plane}. */
    List<Roi> rois(int firstNumber, int plane) {
        String listed = has(PIXELS) ? PIXELS : VOXELS;
        if (!has(listed) && has(IMAGES) && node.get(IMAGES).shape().length == 3) {
            return fromImages(firstNumber, plane);
        }
        List<Roi> rois = new ArrayList<>();
        if (!has(listed)) {
            for (int row = 0; row < count; row++) {
                rois.add(Roi.at(firstNumber + row, plane, Double.NaN, Double.NaN));
            }
            return rois;
        }
        boolean deep = listed.equals(VOXELS);
        List<double[]> firsts = maskPart(listed, "x", 0);
        List<double[]> seconds = maskPart(listed, "y", 1);
        List<double[]> depths = deep ? maskPart(listed, "z", 2) : firsts;
        List<double[]> weights = maskPart(listed, "weight", deep ? 3 : 2);
        for (int row = 0; row < count; row++) {
            double depth = deep ? Arrays.stream(depths.get(row)).average().orElse(0) : 0;
            int own = plane + Limits.IMAGE_SIDE.check(node.file(), Math.max(0, Math.round(depth)));
            rois.add(roi(firstNumber + row, own, firsts.get(row), seconds.get(row), weights.get(row)));
        }
        return rois;
    }

    /** As far as the masks, or the movie that they were found in, give it. */
    FieldOfView field(boolean trustsThePixelSize, double[] movieSides) {
        double[] sides = has(IMAGES) && node.get(IMAGES).shape().length == 3
                ? Arrays.stream(node.get(IMAGES).shape())
                        .skip(1)
                        .asDoubleStream()
                        .toArray()
                : movieSides;
        FieldOfView field = sides.length >= 2 && sides[0] >= 1 && sides[1] >= 1
                ? FieldOfView.of(
                        Limits.IMAGE_SIDE.check(node.file(), (long) sides[rowComesFirst ? 1 : 0]),
                        Limits.IMAGE_SIDE.check(node.file(), (long) sides[rowComesFirst ? 0 : 1]))
                : FieldOfView.UNKNOWN;
        double microns = node.find("imaging_plane/grid_spacing")
                .filter(spacing -> trustsThePixelSize && spacing.isNumeric() && spacing.size() > 0)
                .map(spacing ->
                        spacing.numbers()[0] * (spacing.textAttribute("unit").matches("m|meters?") ? 1e6 : 1))
                .orElse(Double.NaN);
        return microns >= LEAST_MICRONS && microns <= MOST_MICRONS ? field.withMicronsPerPixel(microns) : field;
    }

    private boolean has(String column) {
        return node.find(column).isPresent();
    }

    /** Masks are compound, but some writers leave them a plain matrix. */
    private List<double[]> maskPart(String mask, String member, int column) {
        int[] shape = node.get(mask).shape();
        if (shape.length != 2) {
            return NwbContents.rowsOf(node, mask, member);
        }
        List<double[]> rows = NwbContents.rowsOf(node, mask, "");
        rows.replaceAll(row -> Vectors.of(row.length / shape[1], pixel -> row[pixel * shape[1] + column]));
        return rows;
    }

    /** These take gigabytes when unpacked and are nearly all 0, so only the other pixels are kept. */
    private List<Roi> fromImages(int firstNumber, int plane) {
        Hdf5Node images = node.get(IMAGES);
        int[] shape = images.shape();
        if (shape[0] != count) {
            throw images.refusal("does not have one image for each ROI");
        }
        long area = (long) shape[1] * shape[2];
        DoubleStream.Builder[][] parts = new DoubleStream.Builder[count][3];
        Arrays.stream(parts).forEach(own -> Arrays.setAll(own, part -> DoubleStream.builder()));
        HeapWatch heap = new HeapWatch(node.file(), 1);
        images.forEachRun(
                (start, values, length) -> {
                    for (int at = 0; at < length; at++) {
                        if (values[at] > 0) {
                            long pixel = (start + at) % area;
                            DoubleStream.Builder[] own = parts[(int) ((start + at) / area)];
                            own[0].add(Math.floor((double) pixel / shape[2]));
                            own[1].add((double) (pixel % shape[2]));
                            own[2].add(values[at]);
                            heap.add(HEAP_BYTES_PER_PIXEL);
                        }
                    }
                },
                Progress.SILENT);
        List<Roi> rois = new ArrayList<>();
        for (DoubleStream.Builder[] own : parts) {
            rois.add(roi(
                    firstNumber + rois.size(),
                    plane,
                    own[0].build().toArray(),
                    own[1].build().toArray(),
                    own[2].build().toArray()));
        }
        return rois;
    }

    private Roi roi(int number, int plane, double[] firsts, double[] seconds, double[] weights) {
        int[] first = Arrays.stream(firsts).mapToInt(pixel -> (int) pixel).toArray();
        int[] second = Arrays.stream(seconds).mapToInt(pixel -> (int) pixel).toArray();
        return StoredCells.roi(
                node.file(), number, plane, rowComesFirst ? second : first, rowComesFirst ? first : second, weights);
    }
}
