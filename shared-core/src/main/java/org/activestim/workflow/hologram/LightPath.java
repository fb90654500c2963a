package org.activestim.workflow.hologram;

import java.util.Objects;
import org.activestim.holography.Calibration;
import org.activestim.holography.CalibrationFile;
import org.activestim.holography.EfficiencyMap;
import org.activestim.holography.Panel;
import org.activestim.holography.PanelFiles;
import org.activestim.holography.Reach;
import org.activestim.holography.Spot;
import org.activestim.task.BadInputException;
import org.jspecify.annotations.Nullable;

/** The panel and its reach, as the settings describe them. */
final class LightPath {
    final Panel panel;
    final @Nullable Calibration calibration;
    private final double blockRadiusCycles;
    private final double maxBoost;

    LightPath(HologramSettings settings) {
        blockRadiusCycles = settings.blockRadiusCycles == null ? 0 : settings.blockRadiusCycles;
        maxBoost = settings.maxBoost == null ? Calibration.DEFAULT_MAX_BOOST : settings.maxBoost;
        if (settings.calibration == null) {
            calibration = null;
            panel = described(settings);
            return;
        }
        calibration = CalibrationFile.read(settings.calibration);
        panel = calibration.panel();
        if ((settings.width != null && settings.width != panel.width())
                || (settings.height != null && settings.height != panel.height())) {
            throw BadInputException.in(
                    settings.calibration,
                    "is for an SLM of " + panel.width() + " x " + panel.height()
                            + ". Leave out width and height, or choose the calibration of this SLM.");
        }
    }

    private static Panel described(HologramSettings settings) {
        int width = Objects.requireNonNull(settings.width);
        int height = Objects.requireNonNull(settings.height);
        EfficiencyMap assumed = settings.compensate ? EfficiencyMap.IDEAL_PIXELS : EfficiencyMap.EVEN;
        return new Panel(
                width,
                height,
                PanelFiles.correction(settings.flatness, settings.lookUpTable, width, height),
                settings.efficiency == null ? assumed : PanelFiles.efficiency(settings.efficiency));
    }

    Reach reach(Spot spot) {
        if (calibration != null) {
            return calibration.reach(spot);
        }
        if (Math.hypot(spot.fx(), spot.fy()) < blockRadiusCycles) {
            return Reach.UNDER_BLOCK;
        }
        return panel.reaches(spot, maxBoost) ? Reach.REACHABLE : Reach.TOO_FAR;
    }
}
