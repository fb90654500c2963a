package org.activestim.formats.suite2p;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.formats.Limits;
import org.activestim.formats.saved.SavedValue;
import org.activestim.linalg.Indices;
import org.activestim.task.BadInputException;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/** The ROIs of one {@link PlaneStore}, checked against each other. The traces stay on disk. */
final class PlaneRois {
    final PlaneStore store;
    final Suite2pPlane plane;
    final List<Outline> outlines = new ArrayList<>();
    final boolean[] isCell;
    /** Zero without traces. */
    final int frameCount;
    /** Labels that differ from the classifier's, which shows where the user has been at work. */
    final int editedLabels;

    PlaneRois(int planeNumber, PlaneStore store) {
        this.store = store;
        plane = new Suite2pPlane(planeNumber, store);
        Map<String, Integer> counts = new LinkedHashMap<>();
        store.stat().map(SavedValue::items).ifPresent(entries -> {
            counts.put(PlaneStore.STAT, Limits.ROIS.check(store.location(), entries.size()));
            entries.forEach(entry -> outlines.add(new Outline(entry, store, outlines.size())));
        });
        for (String part : Arrays.asList(PlaneStore.ISCELL, PlaneStore.F, PlaneStore.FNEU)) {
            if (store.has(part)) {
                counts.put(part, shapeOf(part)[0]);
            }
        }
        int count = agreed(counts, "ROIs");
        Limits.ROIS.check(store.location(), count);
        outlines.addAll(Collections.nCopies(count - outlines.size(), Outline.UNKNOWN));
        Map<String, Integer> frames = new LinkedHashMap<>();
        for (String part : Arrays.asList(PlaneStore.F, PlaneStore.FNEU)) {
            if (count > 0 && store.has(part)) {
                frames.put(part, shapeOf(part)[1]);
            }
        }
        frameCount = Limits.FRAMES.check(store.location(), agreed(frames, "frames"));
        plane.medianRadiusPixels = new Median()
                .evaluate(outlines.stream()
                        .mapToDouble(outline -> outline.radiusPixels)
                        .toArray());
        isCell = new boolean[count];
        editedLabels = readLabels();
    }

    int count() {
        return isCell.length;
    }

    boolean hasTraces() {
        return store.has(PlaneStore.F) && frameCount > 0;
    }

    /** Whether the ROIs come from several planes, as in a combined view that was copied out of its folder. */
    boolean isTiled() {
        return outlines.stream()
                        .mapToInt(outline -> outline.tile)
                        .filter(tile -> tile >= 0)
                        .distinct()
                        .count()
                > 1;
    }

    /** They are only a hint, so a file that does not fit is noted and passed over. */
    int[] redRois(List<String> notes) {
        try {
            if (!store.has(PlaneStore.REDCELL)) {
                return new int[0];
            }
            if (Arrays.equals(store.shape(PlaneStore.REDCELL), new int[] {count(), 2})) {
                float[][] rows = store.rows(
                        PlaneStore.REDCELL, IntStream.range(0, count()).toArray());
                return Indices.where(count(), roi -> rows[roi][0] == 1);
            }
            notes.add(store.nameOf(PlaneStore.REDCELL) + " in "
                    + store.location().getFileName() + " does not have two numbers for each ROI, so it was not used.");
        } catch (BadInputException damaged) {
            notes.add("The red cells were not used. " + damaged.getMessage());
        }
        return new int[0];
    }

    /** Returns the number of edited labels. */
    private int readLabels() {
        if (count() == 0 || !store.has(PlaneStore.ISCELL)) {
            Arrays.fill(isCell, true);
            return 0;
        }
        double[] labels;
        int edited = 0;
        if (store.shape(PlaneStore.ISCELL).length == 1) {
            labels = store.vector(PlaneStore.ISCELL);
        } else {
            float[][] rows =
                    store.rows(PlaneStore.ISCELL, IntStream.range(0, count()).toArray());
            labels = Arrays.stream(rows).mapToDouble(row -> row[0]).toArray();
            edited = (int) Arrays.stream(rows)
                    .filter(row -> row.length > 1 && (row[0] != 0) != (row[1] > 0.5))
                    .count();
        }
        for (int roi = 0; roi < count(); roi++) {
            if (labels[roi] != 0 && labels[roi] != 1) {
                throw BadInputException.in(
                        store.location(),
                        store.nameOf(PlaneStore.ISCELL) + " has " + labels[roi] + " as the label of ROI " + roi
                                + ". Its first column must be 1 for a cell and 0 otherwise.");
            }
            isCell[roi] = labels[roi] == 1;
        }
        return edited;
    }

    private int[] shapeOf(String part) {
        int[] shape = store.shape(part);
        boolean list = shape.length == 1 && (shape[0] == 0 || part.equals(PlaneStore.ISCELL));
        if (!list && (shape.length != 2 || (part.equals(PlaneStore.ISCELL) && shape[0] > 0 && shape[1] == 0))) {
            throw BadInputException.in(
                    store.location(),
                    store.nameOf(part) + " has the shape " + Arrays.toString(shape)
                            + ", but needs one row for each ROI. Use the file as Suite2p wrote it.");
        }
        return shape;
    }

    private int agreed(Map<String, Integer> counts, String what) {
        if (counts.values().stream().distinct().count() > 1) {
            String each = counts.entrySet().stream()
                    .map(entry -> store.nameOf(entry.getKey()) + " has " + entry.getValue())
                    .collect(Collectors.joining(", "));
            throw BadInputException.in(
                    store.location(),
                    "the files disagree on the number of " + what + ": " + each
                            + ". They come from different runs or edits. Run Suite2p again, or restore a matching set.");
        }
        return counts.values().stream().findFirst().orElse(0);
    }
}
