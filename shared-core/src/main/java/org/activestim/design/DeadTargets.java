package org.activestim.design;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.activestim.estimate.Connectivity;
import org.activestim.linalg.Matrix;

/** Finds the cells that do not answer their own stimulation, on which further light would be wasted. */
public final class DeadTargets {
    private static final double SHARE_OF_A_GOOD_RESPONSE = 0.2;
    private static final double STANDARD_DEVIATIONS = 2;

    private DeadTargets() {}

    /**
     * The cells whose direct response is surely below a fifth of a good one, taken as the upper quartile because half
     * of the cells may be dead. An estimate without uncertainty is sure of nothing, and gives none.
     */
    public static int[] in(Connectivity estimate) {
        double[] direct = estimate.effects().diagonal();
        if (!estimate.uncertainty().isPresent() || direct.length == 0) {
            return new int[0];
        }
        Matrix sd = estimate.uncertainty().get();
        double good = Arrays.stream(direct).sorted().toArray()[direct.length * 3 / 4];
        return IntStream.range(0, direct.length)
                .filter(cell -> good > 0
                        && direct[cell] + STANDARD_DEVIATIONS * sd.get(cell, cell) < SHARE_OF_A_GOOD_RESPONSE * good)
                .toArray();
    }
}
