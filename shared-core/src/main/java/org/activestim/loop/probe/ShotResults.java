package org.activestim.loop.probe;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.activestim.formats.text.CsvWriter;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Rois;
import org.activestim.task.Internal;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Who fired in the test shots so far. A cell's responses r as a target are compared with its n responses while it was
 * none, in the dark or in other cells' shots, by Student's t with n - 1 degrees of freedom. Two-photon excitation goes
 * as the square of the power, so that is each shot's weight w:
 *
 * <pre>t = sum w (r - mean0) / (sd0 sqrt(sum w^2 + (sum w)^2 / n))</pre>
 *
 * It never changes, so any thread may read it.
 */
@Internal
public final class ShotResults {
    /** The chance that a silent cell with Gaussian noise is said to fire. */
    private static final double FALSE_ALARMS = 0.01;

    private static final double OWN_SCORE = 2;
    private static final int FEWEST_UNLIT = 4;
    private static final double ENOUGH_CELLS = 0.9;

    public final Rois rois;
    public final List<Shot> shots;
    /** The powers at a cell, rising. */
    public final double[] milliwatts;
    /** Today's image, row by row. */
    public final float[] field;
    /** The mean change in counts over one cell's shots, row by row; empty for several cells. */
    public final float[] triggeredImage;

    private final double[] thresholds;

    ShotResults(
            Rois rois,
            List<Shot> shots,
            List<double[]> inTheDark,
            double[] milliwatts,
            float[] field,
            float[] triggeredImage) {
        this.rois = rois;
        this.shots = Collections.unmodifiableList(new ArrayList<>(shots));
        this.milliwatts = milliwatts;
        this.field = field;
        this.triggeredImage = triggeredImage;
        thresholds = Vectors.of(rois.size(), cell -> threshold(cell, inTheDark));
    }

    public boolean wasTested(int cell) {
        return responses(cell, power -> true).length > 0;
    }

    /** The power from which the cell fires; NaN if it was not seen to. */
    public double thresholdMilliwatts(int cell) {
        return thresholds[cell];
    }

    /** The cells that fire at this power or below. */
    public int[] firingAt(double cellMilliwatts) {
        return IntStream.range(0, thresholds.length)
                .filter(cell -> thresholds[cell] <= cellMilliwatts)
                .toArray();
    }

    public int[] firing() {
        return firingAt(Double.POSITIVE_INFINITY);
    }

    /** The lowest power that fires nine in ten of the cells that fire at all; NaN if none does. */
    public double sufficientMilliwatts() {
        int all = firing().length;
        return Arrays.stream(milliwatts)
                .filter(power -> all > 0 && firingAt(power).length >= ENOUGH_CELLS * all)
                .findFirst()
                .orElse(Double.NaN);
    }

    /** In dF/F; NaN if the cell has had no shot at this power. */
    public double meanResponse(int cell, double cellMilliwatts) {
        return StatUtils.mean(responses(cell, power -> power == cellMilliwatts));
    }

    /** Of the whole beam. */
    public double millijoules() {
        return shots.stream().mapToDouble(shot -> shot.pulse.millijoules()).sum();
    }

    /** A row for each target of each shot. There must have been one. */
    public void write(Path file) {
        try (CsvWriter out = new CsvWriter(
                file, "shot", "seconds", "roi", "cell_mw", "beam_mw", "lit_ms", "response_dff", "fires_from_mw")) {
            for (int number = 0; number < shots.size(); number++) {
                Shot shot = shots.get(number);
                for (int cell : shot.cells) {
                    out.row(
                            number + 1,
                            (shot.pulse.startNanos() - shots.get(0).pulse.startNanos()) / 1e9,
                            rois.get(cell).number(),
                            shot.cellMilliwatts,
                            shot.pulse.milliwatts(),
                            shot.pulse.litMillis(),
                            shot.responses[cell],
                            thresholds[cell]);
                }
            }
        }
    }

    private double threshold(int cell, List<double[]> inTheDark) {
        double[] unlit = Stream.concat(
                        inTheDark.stream(),
                        shots.stream().filter(shot -> !shot.lights(cell)).map(shot -> shot.responses))
                .mapToDouble(responses -> responses[cell])
                .filter(Double::isFinite)
                .toArray();
        if (unlit.length < FEWEST_UNLIT || !wasTested(cell)) {
            return Double.NaN;
        }
        double resting = StatUtils.mean(unlit);
        double sum = 0;
        double weights = 0;
        double squares = 0;
        for (double level : milliwatts) {
            double[] lit = responses(cell, power -> power == level);
            double weight = level * level;
            sum += weight * (StatUtils.sum(lit, 0, lit.length) - lit.length * resting);
            weights += lit.length * weight;
            squares += lit.length * weight * weight;
        }
        double score = sum / Math.sqrt(StatUtils.variance(unlit) * (squares + weights * weights / unlit.length));
        if (!(score > 0 && new TDistribution(null, unlit.length - 1).cumulativeProbability(-score) < FALSE_ALARMS)) {
            return Double.NaN;
        }
        // A step is not put at a power that shows no response of its own, unless none does.
        double noise = Math.sqrt(StatUtils.variance(unlit));
        return Arrays.stream(milliwatts)
                .boxed()
                .max(Comparator.comparing((Double level) ->
                                rise(responses(cell, power -> power == level), resting) > OWN_SCORE * noise)
                        .thenComparingDouble(level -> rise(responses(cell, power -> power >= level), resting)))
                .orElse(Double.NaN);
    }

    /** Over the shots from some power up, it is highest for the step from rest that fits best by least squares. */
    private static double rise(double[] lit, double resting) {
        return lit.length == 0 ? Double.NEGATIVE_INFINITY : (StatUtils.mean(lit) - resting) * Math.sqrt(lit.length);
    }

    private double[] responses(int cell, DoublePredicate atPower) {
        return shots.stream()
                .filter(shot -> shot.lights(cell) && atPower.test(shot.cellMilliwatts))
                .mapToDouble(shot -> shot.responses[cell])
                .filter(Double::isFinite)
                .toArray();
    }
}
