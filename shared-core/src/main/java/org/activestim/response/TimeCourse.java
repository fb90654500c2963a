package org.activestim.response;

import org.activestim.linalg.Cholesky;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;

/** The shape of a response across a {@link ResponseWindow}'s bins, learnt from the targeted cells. */
final class TimeCourse {
    private static final double[] RISE_SECONDS = {0.001, 0.02, 0.05, 0.1, 0.2, 0.4};
    private static final double USUAL_RISE_SECONDS = 0.05;
    private static final double USUAL_DECAY_SECONDS = 0.7;
    private static final int DECAY_STEPS = 20;
    private static final double LOG_DECAY_STEP = 0.1;
    private static final double LOG_DECAY_SPREAD = 0.7;
    /** Below this many standard errors the targets show no shape, and the usual one stands. */
    private static final double LEAST_EVIDENCE = 5;

    /** This trial's response: zero before the onset. */
    final double[] own;
    /** What the previous trial's response, of the same size, leaves in this trial's bins. */
    final double[] tail;

    final double decaySeconds;
    private final ResponseWindow window;

    private TimeCourse(ResponseWindow window, double riseSeconds, double decaySeconds) {
        this.window = window;
        this.decaySeconds = decaySeconds;
        own = Vectors.of(window.bins(), bin -> transientAt(window.lagFrames(bin), riseSeconds));
        tail = Vectors.of(
                window.bins(), bin -> transientAt(window.lagFrames(bin) + window.intervalFrames, riseSeconds));
    }

    /**
     * Fits a rise and a decay to the mean of {@code count} snippets, each of which has the given covariance, then keeps
     * as much of the misfit as stands above the noise.
     */
    static TimeCourse fit(ResponseWindow window, double[] mean, Matrix covariance, double count) {
        Matrix precision = Cholesky.of(covariance).inverse().scale(count);
        TimeCourse usual = new TimeCourse(window, USUAL_RISE_SECONDS, USUAL_DECAY_SECONDS);
        Match best = new Match(usual, mean, precision);
        if (!(Math.abs(best.evidence) >= LEAST_EVIDENCE)) {
            return usual;
        }
        for (double rise : RISE_SECONDS) {
            for (int step = -DECAY_STEPS; step <= DECAY_STEPS; step++) {
                double decay = USUAL_DECAY_SECONDS * Math.exp(step * LOG_DECAY_STEP);
                Match match = new Match(new TimeCourse(window, rise, decay), mean, precision);
                best = match.cost() < best.cost() ? match : best;
            }
        }
        double kept = Math.max(0, 1 - 2 * window.bins() / best.chiSquared);
        for (int bin = window.binsBefore; bin < window.bins(); bin++) {
            best.course.own[bin] += kept * best.misfit[bin] / best.amplitude;
        }
        // A shape that changes sign is no calcium transient, and its sum would be no unit.
        return best.course.sum() > 0.5 * best.course.sumOfMagnitudes() ? best.course : usual;
    }

    /** The summed response of unit amplitude. */
    double sum() {
        return Vectors.sum(Vectors.of(own.length, bin -> own[bin] * window.widthFrames(bin)));
    }

    /** The snippet when every trial has the same response: its own and the tails of all earlier ones. */
    double[] steadyState() {
        double earlier = 1 / (1 - Math.exp(-window.intervalFrames / (decaySeconds * window.framesPerSecond)));
        return Vectors.of(own.length, bin -> own[bin] + earlier * tail[bin]);
    }

    private double sumOfMagnitudes() {
        return Vectors.sum(Vectors.of(own.length, bin -> Math.abs(own[bin]) * window.widthFrames(bin)));
    }

    /** The indicator's answer to spikes spread evenly over the light. */
    private double transientAt(double lagFrames, double riseSeconds) {
        int spikes = Math.max(1, window.lightFrames);
        double sum = 0;
        for (int spike = 0; spike < spikes; spike++) {
            double seconds = Math.max(0, lagFrames - spike + 0.5) / window.framesPerSecond;
            sum += (1 - Math.exp(-seconds / riseSeconds)) * Math.exp(-seconds / decaySeconds);
        }
        return sum / spikes;
    }

    /** Generalised least squares of a mean snippet on one candidate's own shape and its tail. */
    private static final class Match {
        final TimeCourse course;
        final double amplitude;
        final double evidence;
        final double[] misfit;
        final double chiSquared;

        Match(TimeCourse course, double[] mean, Matrix precision) {
            this.course = course;
            double[] weightedOwn = precision.times(course.own);
            double[] weightedTail = precision.times(course.tail);
            double cross = Vectors.dot(weightedOwn, course.tail);
            // The added 0.01 is a weak prior, for a tail that has died away.
            double tailSquare = Vectors.dot(weightedTail, course.tail) + 0.01;
            double information = Vectors.dot(weightedOwn, course.own) - cross * cross / tailSquare;
            double tailMatch = Vectors.dot(weightedTail, mean);
            amplitude = (Vectors.dot(weightedOwn, mean) - cross * tailMatch / tailSquare) / information;
            evidence = amplitude * Math.sqrt(information);
            misfit = mean.clone();
            Vectors.addScaled(misfit, -amplitude, course.own);
            Vectors.addScaled(misfit, -(tailMatch - cross * amplitude) / tailSquare, course.tail);
            chiSquared = Vectors.dot(misfit, precision.times(misfit));
        }

        double cost() {
            double unusual = Math.log(course.decaySeconds / USUAL_DECAY_SECONDS) / LOG_DECAY_SPREAD;
            return chiSquared + unusual * unusual;
        }
    }
}
