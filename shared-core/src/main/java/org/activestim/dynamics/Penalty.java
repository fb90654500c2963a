package org.activestim.dynamics;

import org.activestim.linalg.Vectors;

/**
 * What is added to the low-rank model's squared error, with one weight for each block: a ridge on D and on U V', and
 * weights on |U|^2 and on tr(V' G V), where G is the block's Gram matrix. Equal, those two make a nuclear norm, which
 * removes every mode whose fitted signal is below the weight.
 */
final class Penalty {
    final double[] ridges;
    final double[] onResponders;
    final double[] onSources;

    Penalty(double[] ridges, double[] onResponders, double[] onSources) {
        this.ridges = ridges;
        this.onResponders = onResponders;
        this.onSources = onSources;
    }

    static Penalty ridgeOnly(double[] ridges) {
        return new Penalty(ridges, new double[ridges.length], new double[ridges.length]);
    }

    /**
     * For a last solve with V fixed. The nuclear norm takes its threshold off strong modes too; this gives them most of
     * it back, while modes that were removed stay removed.
     */
    Penalty relaxed() {
        return new Penalty(ridges, Vectors.of(ridges.length, block -> 0.15 * onResponders[block]), onSources);
    }
}
