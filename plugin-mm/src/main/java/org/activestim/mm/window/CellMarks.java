package org.activestim.mm.window;

import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.activestim.design.DeadTargets;
import org.activestim.loop.Snapshot;
import org.activestim.report.LiveReport;
import org.activestim.report.Numbers;

/** What a run has shown of each cell: whether it fires, and its dose. It is made off the Swing thread. */
final class CellMarks {
    static final String FIRING = "Who fires";
    static final String DOSE = "Dose by cell";
    static final String TARGETS = "Targets only";

    private final Snapshot now;
    private final double[] millijoules;
    private final BitSet firing = new BitSet();
    private final BitSet silent = new BitSet();

    CellMarks(Snapshot now) {
        this.now = now;
        millijoules = now.cellMillijoules();
        now.connectivity().ifPresent(fit -> {
            // Of a cell that has had no light, the fit knows only what it assumes of all.
            IntStream.of(LiveReport.firingCells(fit))
                    .filter(cell -> millijoules[cell] > 0)
                    .forEach(firing::set);
            IntStream.of(DeadTargets.in(fit))
                    .filter(cell -> millijoules[cell] > 0 && !firing.get(cell))
                    .forEach(silent::set);
        });
    }

    String firingCount() {
        return firing.cardinality() + " of "
                + Arrays.stream(millijoules).filter(dose -> dose > 0).count() + " lit";
    }

    String about(int cell) {
        return ": " + (firing.get(cell) ? "fires" : silent.get(cell) ? "does not fire" : "not yet seen to fire") + ", "
                + Numbers.brief(millijoules[cell]) + " mJ";
    }

    void show(String overlay, FieldPanel field) {
        List<PictureView.Ring> rings = new ArrayList<>();
        List<String> keys = new ArrayList<>();
        keys.add(FieldPanel.key(PictureView.ORANGE, "target"));
        if (overlay.equals(FIRING)) {
            firing.stream().forEach(cell -> rings.add(ring(cell, PictureView.BLUE, 1.5f)));
            silent.stream().forEach(cell -> rings.add(ring(cell, PictureView.PINK, 1.5f)));
            keys.add(FieldPanel.key(PictureView.BLUE, "fires"));
            keys.add(FieldPanel.key(PictureView.PINK, "does not"));
            keys.add("no ring: not known yet");
        } else if (overlay.equals(DOSE)) {
            double most = Arrays.stream(millijoules).max().orElse(0);
            IntStream.range(0, millijoules.length)
                    .filter(cell -> millijoules[cell] > 0)
                    .forEach(cell ->
                            rings.add(ring(cell, Pictures.ramp(millijoules[cell] / most), PictureView.Ring.FILLED)));
            keys.add(FieldPanel.key(Pictures.ramp(0), "0"));
            keys.add(FieldPanel.key(Pictures.ramp(0.5), Numbers.brief(most / 2)));
            keys.add(FieldPanel.key(Pictures.ramp(1), Numbers.brief(most) + " mJ"));
        }
        for (int target = 0; target < now.targets().size() && !now.state().hasEnded(); target++) {
            PictureView.Ring inner = ring(now.targets().cell(target), PictureView.ORANGE, 2);
            rings.add(new PictureView.Ring(
                    inner.xPixels, inner.yPixels, 1.45 * inner.radiusPixels, inner.colour, inner.thickness, ""));
        }
        field.mark(rings, keys.toArray(new String[0]));
    }

    private PictureView.Ring ring(int cell, Color colour, float thickness) {
        return Pictures.ring(now.rois().get(cell), colour, thickness);
    }
}
