package org.activestim.simulate;

import java.util.Random;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;

/** The irregular outline of a cell body: a circle, bent by its second to fourth harmonics. */
@Internal
public final class Soma {
    /** No outline reaches further than this many nominal radii. */
    public static final double MOST_RADII = 1.5;

    private static final double[] MOST_BEND = {0.16, 0.08, 0.05};

    private final double size;
    private final double[] bends;
    private final double[] phases;

    public Soma(Random random) {
        size = Distributions.uniform(random, 0.87, 1.15);
        bends = Vectors.of(MOST_BEND.length, harmonic -> Distributions.uniform(random, 0, MOST_BEND[harmonic]));
        phases = Vectors.of(MOST_BEND.length, harmonic -> Distributions.uniform(random, 0, 2 * Math.PI));
    }

    /** The distance of a point from the centre, stretched so that the outline lies at the nominal radius. */
    public double distance(double across, double down) {
        double angle = Math.atan2(down, across);
        double radius = 1;
        for (int harmonic = 0; harmonic < bends.length; harmonic++) {
            radius += bends[harmonic] * Math.cos((harmonic + 2) * angle + phases[harmonic]);
        }
        return Math.hypot(across, down) / (size * radius);
    }
}
