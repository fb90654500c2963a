package org.activestim.loop.calibrate;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.activestim.holography.Spot;
import org.activestim.task.BadInputException;

/**
 * Twelve spots that no rotation, mirror or shear maps onto themselves, so that any eight of them, in any order, say how
 * the SLM lies in the image.
 */
public final class SpotPattern {
    /** In cycles per SLM pixel, from the centre to the outermost spots. */
    public static final double DEFAULT_SPAN = 0.15;

    private static final double MAX_SPAN = 0.4;
    private static final double[][] LAYOUT = {
        {-0.97, -0.88}, {-0.31, -1.00}, {0.79, -0.93}, {0.28, -0.52}, {-0.62, -0.27}, {1.00, -0.19},
        {0.47, 0.21}, {-1.00, 0.44}, {-0.24, 0.39}, {0.91, 0.83}, {0.13, 0.98}, {-0.68, 0.92}
    };

    private final double span;
    private final List<Spot> spots;

    private SpotPattern(double span) {
        this.span = span;
        spots = Collections.unmodifiableList(Arrays.stream(LAYOUT)
                .map(place -> Spot.at(span * place[0], span * place[1]))
                .collect(Collectors.toList()));
    }

    /** The map is most exact when the pattern nearly fills the image. */
    public static SpotPattern spanning(double cyclesPerPixel) {
        if (!(cyclesPerPixel > 0 && cyclesPerPixel <= MAX_SPAN)) {
            throw new BadInputException("The pattern's span is " + cyclesPerPixel + ". Give more than 0 and at most "
                    + MAX_SPAN + " cycles per SLM pixel; " + DEFAULT_SPAN + " is usual.");
        }
        return new SpotPattern(cyclesPerPixel);
    }

    public int size() {
        return spots.size();
    }

    public List<Spot> spots() {
        return spots;
    }

    /**
     * Fits the map to points in any order. Up to four spots may be missing, and points that are no spot are left out.
     *
     * @throws BadInputException unless the points show the pattern in exactly one way
     */
    public SpotFit match(List<ImagePoint> points) {
        return new SpotMatcher(spots, span, points).bestFit();
    }
}
