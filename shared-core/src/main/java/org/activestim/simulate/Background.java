package org.activestim.simulate;

import java.util.Random;
import java.util.Set;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;

/** What cells do whoever is targeted, in the units of a response. */
final class Background {
    private static final double STARTLED_SHARE = 0.3;
    private static final int WAVES = 3;
    private static final int PATTERNS = 6;
    private static final double BURST_CHANCE = 0.03;
    private static final double MEAN_BURST = 2;
    private static final double STEP_SD = 0.3;
    private static final double BOUT_SECONDS = 8;

    /** Each cell's answer to any light. */
    final double[] startle;

    private final Set<Trouble> troubles;
    private final double[] periodsSeconds;
    private final double[] phases;
    private final Matrix waveLoadings;
    private final Matrix patterns;
    private final double[] runningGains;
    private double[] blockBaseline;
    private double urgeToRun;

    /** Draws as much from {@code tissue} whatever the troubles. */
    Background(int cells, Set<Trouble> troubles, Random tissue) {
        this.troubles = troubles;
        startle =
                Vectors.of(cells, cell -> tissue.nextDouble() < STARTLED_SHARE ? 0.2 + 0.5 * tissue.nextGaussian() : 0);
        Vectors.scale(startle, troubles.contains(Trouble.STARTLE) ? 1 : 0);
        periodsSeconds = Vectors.of(WAVES, wave -> Distributions.uniform(tissue, 500, 1000) * Math.pow(2, wave));
        phases = Vectors.of(WAVES, wave -> Distributions.uniform(tissue, 0, 2 * Math.PI));
        waveLoadings = Matrix.of(WAVES, cells, (wave, cell) -> 0.25 * tissue.nextGaussian());
        patterns = Matrix.of(
                PATTERNS, cells, (pattern, cell) -> (0.1 + 0.2 * tissue.nextGaussian()) / Math.sqrt(pattern + 1));
        runningGains = Vectors.of(cells, cell -> 0.3 + 0.5 * tissue.nextGaussian());
        blockBaseline = new double[cells];
    }

    void beginBlock(Random random) {
        if (troubles.contains(Trouble.STEPS)) {
            blockBaseline = Vectors.of(blockBaseline.length, cell -> STEP_SD * random.nextGaussian());
        }
    }

    /** The part that changes slowly: the drift and the block's step. */
    double[] baseline(double seconds) {
        double[] baseline = blockBaseline.clone();
        for (int wave = 0; troubles.contains(Trouble.DRIFT) && wave < WAVES; wave++) {
            waveLoadings.addRowTo(
                    baseline, wave, Math.cos(2 * Math.PI * seconds / periodsSeconds[wave] + phases[wave]));
        }
        return baseline;
    }

    /** The animal's speed in the latest trial: zero at rest, about 1 in a bout. */
    double running() {
        return Math.max(0, urgeToRun);
    }

    /** Adds the part that changes from one trial to the next. */
    void addFluctuations(double[] response, double secondsSinceLast, Random random) {
        if (troubles.contains(Trouble.COVARIATE)) {
            urgeToRun = Distributions.wander(random, urgeToRun, secondsSinceLast / BOUT_SECONDS);
            Vectors.addScaled(response, running(), runningGains);
        }
        for (int pattern = 0; troubles.contains(Trouble.SHARED) && pattern < PATTERNS; pattern++) {
            patterns.addRowTo(response, pattern, random.nextGaussian());
        }
        for (int cell = 0; troubles.contains(Trouble.BURSTS) && cell < response.length; cell++) {
            response[cell] += random.nextDouble() < BURST_CHANCE ? Distributions.exponential(random, MEAN_BURST) : 0;
        }
    }
}
