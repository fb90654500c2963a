package org.activestim.holography;

import java.util.ArrayList;
import java.util.List;
import org.activestim.linalg.Indices;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.task.BadInputException;

/**
 * From a group of cells to its mask and power. Two-photon excitation goes as intensity squared, so a drive u gets
 * sqrt(u) times the power per cell. Safe across threads, and the same group always gives the same mask.
 */
public final class Targeting {
    private final Calibration calibration;
    private final Rois rois;
    private final double milliwattsPerCell;

    /** The cells' positions are in the calibrated image; {@code milliwattsPerCell} is for full drive. */
    public Targeting(Calibration calibration, Rois rois, double milliwattsPerCell) {
        if (!(milliwattsPerCell > 0 && Double.isFinite(milliwattsPerCell))) {
            throw new BadInputException("The power per cell is " + milliwattsPerCell + " mW. Give more than 0.");
        }
        this.calibration = calibration;
        this.rois = rois;
        this.milliwattsPerCell = milliwattsPerCell;
    }

    public Reach reach(int cell) {
        Roi roi = rois.get(cell);
        return calibration.reach(roi.centreXPixels(), roi.centreYPixels(), roi.plane());
    }

    /** The cells that may be targeted, in ascending order. */
    public int[] reachableCells() {
        return Indices.where(rois.size(), cell -> reach(cell) == Reach.REACHABLE);
    }

    /** The light for cells that have not moved. */
    public Illumination illuminate(Stimulus stimulus) {
        return illuminate(stimulus, 0, 0);
    }

    /**
     * The light for cells that now lie this far right of and below their ROIs. Reach is judged where the ROIs are, with
     * a shift that is small beside the field; a target out of reach is refused.
     */
    public Illumination illuminate(Stimulus stimulus, double shiftXPixels, double shiftYPixels) {
        List<Spot> spots = new ArrayList<>();
        for (int target = 0; target < stimulus.size(); target++) {
            Roi roi = rois.get(stimulus.cell(target));
            requireReach(roi, reach(stimulus.cell(target)));
            Spot spot = calibration.spotAt(
                    roi.centreXPixels() + shiftXPixels, roi.centreYPixels() + shiftYPixels, roi.plane());
            if (calibration.panel().efficiency().at(spot.fx(), spot.fy()) == 0) {
                requireReach(roi, Reach.TOO_FAR);
            }
            spots.add(spot.withPower(milliwattsPerCell * Math.sqrt(stimulus.drive(target))));
        }
        return calibration.panel().illuminate(spots, stimulus.hashCode());
    }

    private static void requireReach(Roi roi, Reach reach) {
        if (reach != Reach.REACHABLE) {
            throw new BadInputException(
                    "ROI " + roi.number() + " is " + reach.words() + ". Leave it out, or move the field of view.");
        }
    }
}
