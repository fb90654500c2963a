package org.activestim.loop.calibrate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.activestim.holography.AffineMap;
import org.activestim.holography.Spot;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Cholesky;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Matrix;
import org.activestim.task.BadInputException;

/** Tries every way of laying three points on three spots, and keeps the one that explains the most other spots. */
final class SpotMatcher {
    static final int LEAST_MATCHES = 8;

    private static final int MOST_POINTS = 30;

    /** As shares of the pattern's span: how far a point may lie from its spot before, and after, a refit. */
    private static final double ROUGH_TOLERANCE = 0.08;

    private static final double TOLERANCE = 0.04;

    /** A thin triangle would magnify the points' errors. In squared spans. */
    private static final double LEAST_TWICE_AREA = 1;

    /** No microscope stretches one direction by more than this against the other. */
    private static final double MOST_STRETCH = 2.5;

    private final List<Spot> spots;
    private final double span;
    private final List<ImagePoint> points;

    /** Each gives, for every spot, its point or -1. */
    private final List<int[]> pairings = new ArrayList<>();

    SpotMatcher(List<Spot> spots, double span, List<ImagePoint> points) {
        this.spots = spots;
        this.span = span;
        this.points = points;
    }

    SpotFit bestFit() {
        if (points.size() < LEAST_MATCHES || points.size() > MOST_POINTS) {
            throw new BadInputException(points.size() + " spots are marked, but the calibration needs " + LEAST_MATCHES
                    + " to " + MOST_POINTS + ". The pattern has " + spots.size() + ": click those that you see. If some"
                    + " lie outside the image, use a smaller pattern; if they are faint, check the focus and power.");
        }
        for (int a = 0; a < spots.size(); a++) {
            for (int b = 0; b < a; b++) {
                for (int c = 0; c < b; c++) {
                    tryAllPoints(spots.get(a), spots.get(b), spots.get(c));
                }
            }
        }
        int[] best = pairings.stream()
                .max(Comparator.comparingInt(SpotMatcher::matches))
                .orElseThrow(() -> new BadInputException("The marked spots do not form the pattern. Remove marks that"
                        + " are not spots, add those that were missed, or show the pattern again on a clean place."));
        if (pairings.stream().anyMatch(other -> matches(other) >= matches(best) - 1 && isRival(best, other))) {
            throw new BadInputException("The marked spots form the pattern in two ways, as they do when the SLM makes"
                    + " a mirrored copy. Mark only the brighter copy, and check the phase look-up table.");
        }
        return new SpotFit(spots, points, best, fit(best));
    }

    private void tryAllPoints(Spot a, Spot b, Spot c) {
        double twiceArea = (b.fx() - a.fx()) * (c.fy() - a.fy()) - (c.fx() - a.fx()) * (b.fy() - a.fy());
        if (Math.abs(twiceArea) < LEAST_TWICE_AREA * span * span) {
            return;
        }
        for (ImagePoint first : points) {
            for (ImagePoint second : points) {
                for (ImagePoint third : points) {
                    double[] terms = through(a, b, c, first, second, third);
                    if (isPlausible(terms)) {
                        consider(new AffineMap(terms));
                    }
                }
            }
        }
    }

    private void consider(AffineMap guess) {
        int[] pairing = pair(guess, ROUGH_TOLERANCE);
        for (int refit = 0; refit < 2 && matches(pairing) >= LEAST_MATCHES; refit++) {
            pairing = pair(fit(pairing), TOLERANCE);
        }
        if (matches(pairing) >= LEAST_MATCHES) {
            pairings.add(pairing);
        }
    }

    /** The spots lie much further apart than the tolerance, so no point serves two. */
    private int[] pair(AffineMap map, double tolerance) {
        int[] pairing = new int[spots.size()];
        double[] nearest = new double[spots.size()];
        Arrays.fill(pairing, -1);
        Arrays.fill(nearest, tolerance * tolerance * span * span);
        for (int point = 0; point < points.size(); point++) {
            double fx = map.fx(points.get(point).xPixels(), points.get(point).yPixels());
            double fy = map.fy(points.get(point).xPixels(), points.get(point).yPixels());
            for (int spot = 0; spot < pairing.length; spot++) {
                double across = fx - spots.get(spot).fx();
                double down = fy - spots.get(spot).fy();
                if (across * across + down * down < nearest[spot]) {
                    nearest[spot] = across * across + down * down;
                    pairing[spot] = point;
                }
            }
        }
        return pairing;
    }

    /** Least squares in image pixels, where the errors are, and then inverted. */
    private AffineMap fit(int[] pairing) {
        int[] used = Indices.where(pairing.length, spot -> pairing[spot] >= 0);
        Matrix ramps = new Matrix(used.length, 3);
        Matrix places = new Matrix(used.length, 2);
        for (int row = 0; row < used.length; row++) {
            ImagePoint point = points.get(pairing[used[row]]);
            ramps.setRow(row, new double[] {
                spots.get(used[row]).fx(), spots.get(used[row]).fy(), 1
            });
            places.setRow(row, new double[] {point.xPixels(), point.yPixels()});
        }
        Matrix toImage = Cholesky.of(Algebra.gram(ramps)).solve(ramps.transposeTimes(places));
        return new AffineMap(toImage.transposed().data()).inverse();
    }

    private static double[] through(Spot a, Spot b, Spot c, ImagePoint first, ImagePoint second, ImagePoint third) {
        double x1 = second.xPixels() - first.xPixels();
        double y1 = second.yPixels() - first.yPixels();
        double x2 = third.xPixels() - first.xPixels();
        double y2 = third.yPixels() - first.yPixels();
        double determinant = x1 * y2 - x2 * y1;
        double[] terms = new double[6];
        double[][] ramps = {{a.fx(), b.fx(), c.fx()}, {a.fy(), b.fy(), c.fy()}};
        for (int axis = 0; axis < 2; axis++) {
            double[] f = ramps[axis];
            terms[3 * axis] = ((f[1] - f[0]) * y2 - (f[2] - f[0]) * y1) / determinant;
            terms[3 * axis + 1] = ((f[2] - f[0]) * x1 - (f[1] - f[0]) * x2) / determinant;
            terms[3 * axis + 2] = f[0] - terms[3 * axis] * first.xPixels() - terms[3 * axis + 1] * first.yPixels();
        }
        return terms;
    }

    /** For singular values s and t, the squared norm over the determinant is s/t + t/s. */
    private static boolean isPlausible(double[] terms) {
        double squares = terms[0] * terms[0] + terms[1] * terms[1] + terms[3] * terms[3] + terms[4] * terms[4];
        return squares / Math.abs(terms[0] * terms[4] - terms[1] * terms[3]) < MOST_STRETCH + 1 / MOST_STRETCH;
    }

    private static int matches(int[] pairing) {
        int count = 0;
        for (int point : pairing) {
            count += point >= 0 ? 1 : 0;
        }
        return count;
    }

    /** Another reading of the image, rather than the same one with a point more or less. */
    private static boolean isRival(int[] best, int[] other) {
        long agreeing = Indices.count(best.length, spot -> best[spot] >= 0 && best[spot] == other[spot]);
        return agreeing < 3;
    }
}
