package org.activestim.loop.calibrate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.activestim.holography.AffineMap;
import org.activestim.holography.Spot;
import org.activestim.linalg.Vectors;

/** The map from the image to the SLM, and how well it explains the spots. */
public final class SpotFit {
    /** About a third of a cell's radius at the usual magnification. */
    private static final double WORRYING_PIXELS = 1.5;

    private final AffineMap map;
    private final List<ImagePoint> found = new ArrayList<>();
    private final List<ImagePoint> expected = new ArrayList<>();
    private final int spotCount;
    private final int pointCount;

    SpotFit(List<Spot> spots, List<ImagePoint> points, int[] pointOfSpot, AffineMap map) {
        this.map = map;
        spotCount = spots.size();
        pointCount = points.size();
        for (int at = 0; at < spotCount; at++) {
            if (pointOfSpot[at] >= 0) {
                Spot spot = spots.get(at);
                found.add(points.get(pointOfSpot[at]));
                expected.add(new ImagePoint(map.xPixels(spot.fx(), spot.fy()), map.yPixels(spot.fx(), spot.fy())));
            }
        }
    }

    public AffineMap map() {
        return map;
    }

    /** The points that are spots of the pattern. */
    public List<ImagePoint> found() {
        return Collections.unmodifiableList(found);
    }

    /** Where the map puts each of those spots. */
    public List<ImagePoint> expected() {
        return Collections.unmodifiableList(expected);
    }

    /** From each found point to where it is expected. */
    public double[] residualsPixels() {
        return Vectors.of(found.size(), at -> found.get(at).distancePixels(expected.get(at)));
    }

    public double rmsPixels() {
        double[] residuals = residualsPixels();
        return Math.sqrt(Vectors.dot(residuals, residuals) / residuals.length);
    }

    /** What the user should know before saving, in plain words. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (rmsPixels() > WORRYING_PIXELS) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "The spots lie %.1f pixels from the fit, enough to miss part of a cell. Check the marks and the"
                            + " focus; if the misses grow towards the edges, the image is distorted there.",
                    rmsPixels()));
        }
        if (found.size() < spotCount) {
            warnings.add("Only " + found.size() + " of the " + spotCount + " spots were used. If the others lie outside"
                    + " the image, that does no harm; otherwise the map may be wrong near them.");
        }
        if (found.size() < pointCount) {
            warnings.add("Marks that fit no spot of the pattern were left out: " + (pointCount - found.size()) + ".");
        }
        return warnings;
    }
}
