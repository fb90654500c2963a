package org.activestim.loop.drive;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.activestim.holography.AffineMap;
import org.activestim.holography.Calibration;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.task.Internal;

/**
 * ROIs so near another that light on one falls on both: they are closer than the SLM resolves, or than the smaller's
 * radius. Lit together they would double a cell's power, and lit in turn they would cut its rest, so only the first is
 * targeted.
 */
@Internal
public final class OverlappingRois {
    private static final int MOST_NAMED = 5;

    /** The cells that may be targeted. */
    public final int[] distinct;

    private final List<String> dropped = new ArrayList<>();

    public OverlappingRois(Rois cells, int[] candidates, Calibration calibration) {
        List<Integer> kept = new ArrayList<>();
        for (int cell : candidates) {
            Roi roi = cells.get(cell);
            Optional<Roi> twin = kept.stream()
                    .map(cells::get)
                    .filter(other -> areTwins(roi, other, calibration))
                    .findFirst();
            if (twin.isPresent()) {
                dropped.add(roi.number() + " (beside " + twin.get().number() + ")");
            } else {
                kept.add(cell);
            }
        }
        distinct = kept.stream().mapToInt(Integer::intValue).toArray();
    }

    Optional<String> warning() {
        return dropped.isEmpty()
                ? Optional.empty()
                : Optional.of("ROIs that lie too near another to be lit apart from it are recorded, and not targeted: "
                        + String.join(", ", dropped.subList(0, Math.min(MOST_NAMED, dropped.size())))
                        + (dropped.size() > MOST_NAMED ? " and " + (dropped.size() - MOST_NAMED) + " more." : "."));
    }

    private static boolean areTwins(Roi one, Roi other, Calibration calibration) {
        AffineMap map = calibration.map();
        double across = one.centreXPixels() - other.centreXPixels();
        double down = one.centreYPixels() - other.centreYPixels();
        // A spot's first dark ring lies one cycle across the panel from its centre.
        double cycles = Math.hypot(
                (map.fx(across, down) - map.fx(0, 0)) * calibration.panel().width(),
                (map.fy(across, down) - map.fy(0, 0)) * calibration.panel().height());
        return cycles < 1
                || one.distancePixels(other) < Math.sqrt(Math.min(one.pixelCount(), other.pixelCount()) / Math.PI);
    }
}
