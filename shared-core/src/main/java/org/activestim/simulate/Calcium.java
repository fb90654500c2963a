package org.activestim.simulate;

import java.util.Random;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;

/**
 * Each cell's dF/F under a slow, linear indicator: {@code dc/dt = -c / 0.6 s + events + shared + evoked}. Spontaneous
 * events are Poisson with exponential sizes, and the shared factors are Ornstein-Uhlenbeck processes. Events have their
 * mean taken off, so that the resting image is the mean image and dF/F has a known unit.
 */
@Internal
public final class Calcium {
    public static final double DECAY_SECONDS = 0.6;

    private static final double EVENTS_PER_SECOND = 0.2;
    private static final double MEAN_EVENT_RISE = 0.15;
    private static final int SHARED_FACTORS = 12;
    private static final double SHARED_SECONDS = 0.5;
    private static final double SHARED_RISE_PER_SECOND = 0.08;

    private final double[] change;
    private final Matrix sharedLoadings;
    private final double[] sharedState = new double[SHARED_FACTORS];
    private final Random random;

    public Calcium(int cellCount, Random random) {
        this.random = random;
        change = new double[cellCount];
        sharedLoadings = Matrix.of(SHARED_FACTORS, cellCount, (factor, cell) -> random.nextGaussian());
    }

    /** The rise in dF/F for a response of 1 in the circuit's units. A typical lit cell rises by 0.3 in any circuit. */
    public static double risePerResponse(Cortex cortex) {
        return cortex.circuit().hasCorticalWiring() ? 0.15 : 0.3;
    }

    /** Lets time pass. Of a long gap, only the end leaves a trace. */
    public void advance(double seconds) {
        Vectors.scale(change, Math.exp(-seconds / DECAY_SECONDS));
        double recent = Math.min(seconds, DECAY_SECONDS);
        double chance = EVENTS_PER_SECOND * recent;
        for (int cell = 0; cell < change.length; cell++) {
            double size = random.nextDouble() < chance ? Distributions.exponential(random, 1) : 0;
            change[cell] += MEAN_EVENT_RISE * (size - chance);
        }
        for (int factor = 0; factor < SHARED_FACTORS; factor++) {
            sharedState[factor] = Distributions.wander(random, sharedState[factor], recent / SHARED_SECONDS);
            sharedLoadings.addRowTo(change, factor, SHARED_RISE_PER_SECOND * recent * sharedState[factor]);
        }
    }

    public void raise(double factor, double[] rises) {
        Vectors.addScaled(change, factor, rises);
    }

    /** Each cell's dF/F now. */
    public double[] relativeChange() {
        return change.clone();
    }
}
