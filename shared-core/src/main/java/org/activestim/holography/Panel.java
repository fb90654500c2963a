package org.activestim.holography;

import java.util.ArrayList;
import java.util.List;
import org.activestim.linalg.Vectors;

/** One SLM, with its faults: it turns spots and their milliwatts into grey levels and a total power. */
public final class Panel {
    private final int width;
    private final int height;
    private final PanelCorrection correction;
    private final EfficiencyMap efficiency;
    private final HologramSolver solver;

    /** A flat, linear panel with ideal pixels. */
    public Panel(int width, int height) {
        this(width, height, PanelCorrection.NONE, EfficiencyMap.IDEAL_PIXELS);
    }

    public Panel(int width, int height, PanelCorrection correction, EfficiencyMap efficiency) {
        solver = new HologramSolver(width, height);
        correction.requirePixels(width * height);
        this.width = width;
        this.height = height;
        this.correction = correction;
        this.efficiency = efficiency;
    }

    public int width() {
        return width;
    }

    public int height() {
        return height;
    }

    public PanelCorrection correction() {
        return correction;
    }

    public EfficiencyMap efficiency() {
        return efficiency;
    }

    /** Whether the pixels can draw this spot, and a boost of at most this factor makes up for its loss. */
    public boolean reaches(Spot spot, double maxBoost) {
        return efficiency.at(spot.fx(), spot.fy()) * maxBoost >= 1 && spot.fitsPanel(width, height);
    }

    /**
     * Lights each spot with its power, read as milliwatts. Far spots are boosted, and the total is the largest at which
     * no spot gets more than it asked for. No spots give a flat mask and no power.
     */
    public Illumination illuminate(List<Spot> spots, long seed) {
        double[] surviving = Vectors.of(
                spots.size(),
                at -> efficiency.at(spots.get(at).fx(), spots.get(at).fy()));
        List<Spot> boosted = new ArrayList<>();
        for (int at = 0; at < surviving.length; at++) {
            boosted.add(spots.get(at).withPower(spots.get(at).power() / surviving[at]));
        }
        Hologram hologram = solver.solve(boosted, seed);
        double total = spots.isEmpty() ? 0 : Double.POSITIVE_INFINITY;
        for (int at = 0; at < surviving.length; at++) {
            total = Math.min(total, boosted.get(at).power() / hologram.share(at));
        }
        double[] milliwatts = new double[surviving.length];
        for (int at = 0; at < surviving.length; at++) {
            // Rounding must not lift a spot over a limit that it was asked to meet exactly.
            milliwatts[at] = Math.min(
                    total * hologram.share(at) * surviving[at], spots.get(at).power());
        }
        return new Illumination(correction.apply(hologram.phase()), total, milliwatts, hologram.uniformity());
    }
}
