package org.activestim.loop.drive;

import static org.activestim.loop.support.Checks.plain;
import static org.activestim.loop.support.Checks.require;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.activestim.design.Limits;
import org.activestim.holography.Calibration;
import org.activestim.holography.Reach;
import org.activestim.loop.Clock;
import org.activestim.loop.Protocol;
import org.activestim.loop.Rig;
import org.activestim.loop.decide.DesignRules;
import org.activestim.loop.imaging.Shift;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.recording.Segmentation;
import org.activestim.task.Internal;

/** All that a run is given, checked against itself before any device is touched. */
@Internal
public final class RunSetup {
    public final Rig rig;
    public final Clock clock;
    public final Calibration calibration;
    public final Protocol protocol;
    public final Segmentation segmentation;
    public final Rois cells;
    public final Path journalFile;
    final DesignRules rules;
    public final List<String> warnings = new ArrayList<>();
    private final int[] allowedCells;

    public RunSetup(
            Rig rig, Clock clock, Calibration calibration, Protocol protocol, Segmentation segmentation, Path journal) {
        this.rig = rig;
        this.clock = clock;
        this.calibration = calibration;
        this.protocol = protocol;
        this.segmentation = segmentation;
        journalFile = journal;
        cells = segmentation.cells();
        rules = new DesignRules(protocol, cells);
        OverlappingRois twins = new OverlappingRois(cells, rules.listedCells(), calibration);
        allowedCells = twins.distinct;
        twins.warning().ifPresent(warnings::add);
        warnings.addAll(calibration.warnings());
        require(
                !protocol.triggered() || rig.hasTrialTrigger(),
                "The protocol waits for an external trigger, but no input is chosen for it. Choose one among the devices.");
        double groupMilliwatts = protocol.groupSize() * protocol.cellMilliwatts();
        require(
                groupMilliwatts <= calibration.power().maxMilliwatts(),
                "A group needs at least " + plain(groupMilliwatts) + " mW, but the power was calibrated up to "
                        + plain(calibration.power().maxMilliwatts()) + " mW. Use smaller groups or less power.");
        limits(Shift.NONE).requireFeasible(cells);
    }

    /** The design's limits, for cells that lie this far from their ROIs. */
    Limits limits(Shift offset) {
        return rules.limits(Arrays.stream(allowedCells)
                .filter(cell -> canLight(cell, offset))
                .toArray());
    }

    int allowedCellCount() {
        return allowedCells.length;
    }

    /** Whether a cell is in view and in the SLM's reach. */
    boolean canLight(int cell, Shift shift) {
        Roi roi = cells.get(cell);
        double x = roi.centreXPixels() + shift.xPixels;
        double y = roi.centreYPixels() + shift.yPixels;
        return x >= 0
                && y >= 0
                && x < calibration.camera().widthPixels()
                && y < calibration.camera().heightPixels()
                && calibration.reach(x, y, roi.plane()) == Reach.REACHABLE;
    }

    void requireCalibratedRig() {
        calibration.requireMatches(rig.camera(), rig.panelWidthPixels(), rig.panelHeightPixels());
    }
}
