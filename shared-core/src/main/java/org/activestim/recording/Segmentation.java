package org.activestim.recording;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.activestim.task.Internal;

/** The ROIs of a field of view: the cells that are analysed, and the others, which a log may still name. */
public final class Segmentation {
    private final Rois cells;
    private final Rois others;
    private final Map<Integer, Integer> mergedInto;
    private final FieldOfView field;
    private final BitSet redRois;

    /** {@code mergedInto} maps the number of an ROI that was merged to the number of the ROI that replaces it. */
    public Segmentation(Rois cells, Rois others, Map<Integer, Integer> mergedInto, FieldOfView field) {
        this(cells, others, mergedInto, field, new BitSet());
    }

    private Segmentation(Rois cells, Rois others, Map<Integer, Integer> mergedInto, FieldOfView field, BitSet redRois) {
        this.redRois = redRois;
        this.cells = cells;
        this.others = others;
        this.mergedInto = Collections.unmodifiableMap(new HashMap<>(mergedInto));
        this.field = field;
    }

    /** A segmentation in which every ROI is a cell. */
    public static Segmentation of(Rois cells, FieldOfView field) {
        return new Segmentation(cells, Rois.numbered(0), Collections.emptyMap(), field);
    }

    public Rois cells() {
        return cells;
    }

    /** ROIs that are not analysed: not marked as cells, merged into another, or left out. */
    public Rois others() {
        return others;
    }

    public FieldOfView field() {
        return field;
    }

    /** Whether an ROI with this number exists, as a cell or not. */
    public boolean hasRoi(int roiNumber) {
        return cells.cellOf(roiNumber) >= 0 || others.cellOf(roiNumber) >= 0;
    }

    /** The cell that is this ROI or that it was merged into, or -1. */
    public int cellOf(int roiNumber) {
        int cell = cells.cellOf(roiNumber);
        return cell >= 0 ? cell : cells.cellOf(mergedInto.getOrDefault(roiNumber, roiNumber));
    }

    /** Whether this ROI is labelled in the second channel, which often marks the opsin. False where that is unknown. */
    @Internal
    public boolean isRed(int roiNumber) {
        return roiNumber >= 0 && redRois.get(roiNumber);
    }

    @Internal
    public Segmentation withRedRois(BitSet roiNumbers) {
        return new Segmentation(cells, others, mergedInto, field, (BitSet) roiNumbers.clone());
    }

    Segmentation withField(FieldOfView other) {
        return new Segmentation(cells, others, mergedInto, other, redRois);
    }

    /** Keeps the given cells, which must ascend; the rest join {@link #others()}. */
    public Segmentation select(int[] keptCells) {
        Rois kept = cells.select(keptCells);
        List<Roi> rest = new ArrayList<>(others.asList());
        cells.asList().stream().filter(roi -> kept.cellOf(roi.number()) < 0).forEach(rest::add);
        rest.sort(Comparator.comparingInt(Roi::number));
        return new Segmentation(kept, new Rois(rest), mergedInto, field, redRois);
    }
}
