package org.activestim.workflow.findings;

import java.util.Collection;
import java.util.Random;
import java.util.Set;
import org.activestim.estimate.bayes.PairEvidence;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Rois;
import org.activestim.recording.Trials;
import org.activestim.simulate.Circuit;
import org.activestim.simulate.Cortex;
import org.activestim.simulate.Trouble;
import org.activestim.task.Progress;

/** Circuits whose structure a test chooses. */
public final class Wirings {
    public static final int CELLS = 100;
    public static final Rois ROIS = Cortex.sparse(CELLS, Set.of(), 1).rois();

    private Wirings() {}

    static double distance(int cell, int other) {
        return ROIS.get(cell).distancePixels(ROIS.get(other));
    }

    /** Each pair is drawn by itself, with a chance that falls with distance, times {@code preference}. */
    static Matrix local(Random random, Matrix.Entries preference) {
        return Matrix.of(CELLS, CELLS, (responder, sender) -> {
            double chance = 0.02 + 0.2 * Math.exp(-Math.pow(distance(responder, sender) / 110, 2));
            return responder == sender
                    ? 2 + random.nextDouble()
                    : random.nextDouble() < chance * preference.at(responder, sender)
                            ? 0.4 * Math.exp(0.4 * random.nextGaussian())
                            : 0;
        });
    }

    static Trials trials(Matrix effects, Collection<Trouble> troubles, long tissueSeed, long noiseSeed) {
        Circuit circuit = new Circuit(ROIS, effects.copy(), Vectors.filled(CELLS, Circuit.PUBLISHED_NOISE_SD));
        return Cortex.of(circuit, troubles, tissueSeed)
                .afresh(noiseSeed)
                .run(Cortex.randomGroups(1200, CELLS, 10, 0.1, new Random(31 * noiseSeed + 7)));
    }

    static PairEvidence evidence(Matrix effects, Collection<Trouble> troubles, long tissueSeed, long noiseSeed) {
        return PairEvidence.of(trials(effects, troubles, tissueSeed, noiseSeed), Progress.SILENT)
                .orElseThrow();
    }
}
