package org.activestim.formats.suite2p;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.activestim.formats.Limits;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.recording.Segmentation;
import org.activestim.task.Heap;

/** Joins parts into one segmentation. ROI numbers run on from plane to plane, as in Suite2p's combined view. */
final class PlaneJoiner {
    private final List<Roi> cells = new ArrayList<>();
    private final List<Roi> others = new ArrayList<>();
    private final Map<Integer, Integer> mergedInto = new HashMap<>();
    private final Map<Integer, float[]> meanImages = new TreeMap<>();
    private final Map<Integer, Integer> widthOfImage = new HashMap<>();
    private final BitSet redRois = new BitSet();
    private final List<String> notes;
    private int widthPixels;
    private int heightPixels;

    PlaneJoiner(List<String> notes) {
        this.notes = notes;
    }

    void addPlane(PlaneRois part) {
        Suite2pPlane plane = part.plane;
        List<Roi> rois = new ArrayList<>();
        part.outlines.forEach(outline -> rois.add(outline.toRoi(count() + rois.size(), plane.number(), 0, 0)));
        addImage(plane.number(), plane.widthPixels(), plane.heightPixels(), plane.meanImage);
        add(part, rois);
    }

    /** {@code planes} are those beside the combined view, if any, without the ones that it leaves out. */
    void addCombined(PlaneRois part, List<Suite2pPlane> planes) {
        Optional<Tiling> found = Tiling.of(part, planes.isEmpty() ? null : planes.get(0));
        List<Roi> rois = new ArrayList<>();
        if (!found.isPresent()) {
            if (part.isTiled()) {
                notes.add("The planes of the combined view could not be told apart, so positions are those of its"
                        + " tiled image. Choose the suite2p folder with its plane folders to get true distances.");
            }
            part.outlines.forEach(outline -> rois.add(outline.toRoi(rois.size(), Math.max(outline.tile, 0), 0, 0)));
            addImage(0, part.plane.widthPixels(), part.plane.heightPixels(), part.plane.meanImage);
            add(part, rois);
            return;
        }
        Tiling tiling = found.get();
        for (Outline outline : part.outlines) {
            int tile = tiling.tileOf(outline);
            int plane = tile < planes.size() ? planes.get(tile).number() : tile;
            rois.add(outline.toRoi(rois.size(), plane, tiling.left(tile), tiling.top(tile)));
            if (!widthOfImage.containsKey(plane)) {
                addImage(plane, tiling.widthPixels, tiling.heightPixels, tiling.cut(part.plane, tile));
            }
        }
        add(part, rois);
    }

    Segmentation finish(List<Suite2pPlane> planes) {
        FieldOfView field = FieldOfView.of(widthPixels, heightPixels);
        for (Suite2pPlane plane : planes) {
            field = field.withRegistrationShift(plane.number(), plane.usualShiftPixels[0], plane.usualShiftPixels[1]);
        }
        for (Map.Entry<Integer, float[]> image : meanImages.entrySet()) {
            field = field.withMeanImage(
                    image.getKey(), padded(image.getValue(), widthOfImage.getOrDefault(image.getKey(), 1)));
        }
        return new Segmentation(new Rois(cells), new Rois(others), mergedInto, field).withRedRois(redRois);
    }

    private int count() {
        return cells.size() + others.size();
    }

    private void add(PlaneRois part, List<Roi> rois) {
        int first = count();
        Limits.ROIS.check(part.store.location(), (long) first + rois.size());
        Arrays.stream(part.redRois(notes)).forEach(roi -> redRois.set(first + roi));
        Map<Integer, Integer> merges = Merges.of(part.outlines, part.isCell);
        merges.forEach((parent, merged) -> mergedInto.put(first + parent, first + merged));
        for (int roi = 0; roi < rois.size(); roi++) {
            (part.isCell[roi] && !merges.containsKey(roi) ? cells : others).add(rois.get(roi));
        }
        String doubled = merges.entrySet().stream()
                .filter(merge -> part.isCell[merge.getKey()])
                .limit(10)
                .map(merge -> (first + merge.getKey()) + " into " + (first + merge.getValue()))
                .collect(Collectors.joining(", "));
        if (!doubled.isEmpty()) {
            notes.add("ROIs that were merged in Suite2p are counted once, as the merged ROI: " + doubled + ".");
        }
    }

    private void addImage(int plane, int width, int height, float[] pixels) {
        widthPixels = Math.max(widthPixels, width);
        heightPixels = Math.max(heightPixels, height);
        widthOfImage.put(plane, width);
        if (pixels.length > 0) {
            meanImages.put(plane, pixels);
        }
    }

    /** A mesoscope's strips differ in size. */
    private float[] padded(float[] image, int width) {
        Heap.require("Reading the mean images", 2.0 * Float.BYTES * widthPixels * heightPixels);
        float[] whole = new float[widthPixels * heightPixels];
        for (int y = 0; y < image.length / width; y++) {
            System.arraycopy(image, y * width, whole, y * widthPixels, width);
        }
        return whole;
    }
}
