package org.activestim.design;

import java.util.stream.IntStream;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Svd;
import org.activestim.linalg.Vectors;

/** The top right singular vectors of a coupling: the patterns of stimulation that move the population most. */
final class SendingModes {
    private static final double ENERGY_KEPT = 0.95;
    private static final double NEGLIGIBLE = 1e-7;

    private SendingModes() {}

    /**
     * Cells x modes, for the block of {@code coupling} from {@code senders} onto {@code responders}. A mode with no
     * energy means nothing, so there are fewer than {@code rank} when the block has fewer.
     *
     * @param rank 0 keeps the fewest modes that hold 95% of the energy
     */
    static Matrix of(Matrix coupling, int[] responders, int[] senders, int rank) {
        Svd svd = Algebra.svd(coupling.selectRows(responders).selectColumns(senders));
        double[] values = svd.values();
        int kept = rank > 0 ? Math.min(rank, values.length) : holdingMostEnergy(values);
        while (kept > 0 && values[kept - 1] <= NEGLIGIBLE * values[0]) {
            kept--;
        }
        Matrix top = svd.right().selectColumns(IntStream.range(0, kept).toArray());
        Matrix modes = new Matrix(coupling.columns(), kept);
        for (int place = 0; place < senders.length; place++) {
            modes.setRow(senders[place], top.row(place));
        }
        return modes;
    }

    private static int holdingMostEnergy(double[] values) {
        double wanted = ENERGY_KEPT * Vectors.dot(values, values);
        int kept = 0;
        for (double energy = 0; kept < values.length && energy < wanted; kept++) {
            energy += values[kept] * values[kept];
        }
        return kept;
    }
}
