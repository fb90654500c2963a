package org.activestim.holography;

import java.util.Random;
import org.activestim.task.Parallel;
import org.jspecify.annotations.Nullable;

/** The pixels where some rows cross some columns: the whole panel, or a sample of it. */
final class Lattice {
    /** Below this many bands, handing work to another thread costs more than it saves. */
    private static final int BANDS_WORTH_SHARING = 4;

    private final Axis rows;
    private final Axis columns;

    Lattice(Axis rows, Axis columns) {
        this.rows = rows;
        this.columns = columns;
    }

    Lattice sample(int side, Random random) {
        return new Lattice(rows.sample(side, random), columns.sample(side, random));
    }

    int pixelCount() {
        return rows.length() * columns.length();
    }

    /** The spots x spots matrix of how much of each spot's wave is found in each other's, over these pixels. */
    Phasors overlaps() {
        return rows.overlaps().timesEach(columns.overlaps());
    }

    /**
     * Adds the spots' waves with these coefficients, keeps only the phase, and returns the field that reaches each spot,
     * where 1 is all the light. The phase goes into {@code mask} if there is one.
     */
    Phasors pass(Phasors coefficients, byte @Nullable [] mask) {
        Phasors[] bands = new Phasors[rows.pieceCount()];
        if (bands.length < BANDS_WORTH_SHARING) {
            for (int band = 0; band < bands.length; band++) {
                bands[band] = new Band(rows, band, coefficients).cross(columns, mask);
            }
        } else {
            Parallel.forEach(
                    bands.length, band -> bands[band] = new Band(rows, band, coefficients).cross(columns, mask));
        }
        Phasors fields = new Phasors(coefficients.size());
        for (Phasors band : bands) {
            fields.addScaled(1.0 / pixelCount(), band);
        }
        return fields;
    }
}
