package org.activestim.dynamics;

import org.activestim.linalg.Algebra;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Stimulus;
import org.jspecify.annotations.Nullable;

/** One A_s or B_s: any matrix, or diag(D) + U V' with its factors kept. */
final class Coupling {
    /** Source x responder, the transpose of A_s, so that one cell's outputs lie together. */
    private final Matrix bySource;

    private final @Nullable Factors factors;

    private Coupling(Matrix bySource, @Nullable Factors factors) {
        this.bySource = bySource.freeze();
        this.factors = factors;
    }

    static Coupling dense(Matrix bySource) {
        return new Coupling(bySource, null);
    }

    /** diag(diagonal) + responders * sources', where both factors are cells x rank. */
    static Coupling factored(double[] diagonal, Matrix responders, Matrix sources) {
        Matrix bySource = sources.timesTranspose(responders);
        for (int cell = 0; cell < diagonal.length; cell++) {
            bySource.add(cell, cell, diagonal[cell]);
        }
        return new Coupling(bySource, new Factors(diagonal, responders, sources));
    }

    Matrix bySource() {
        return bySource;
    }

    @Nullable
    Factors factors() {
        return factors;
    }

    /** Adds to each row of {@code effects} the effect of that row of {@code states}. */
    void addEffects(Matrix effects, Matrix states) {
        if (states.rows() == 1) {
            Vectors.addScaled(effects.data(), 1, effect(states.row(0)));
        } else if (factors == null) {
            Algebra.addProduct(effects, 1, states, false, bySource, false);
        } else {
            effects.addScaled(1, states.copy().scaleColumns(factors.diagonal));
            Algebra.addProduct(effects, 1, states.times(factors.sources), false, factors.responders, true);
        }
    }

    double[] effect(double[] state) {
        if (factors == null) {
            return bySource.transposeTimes(state);
        }
        double[] effect = factors.responders.times(factors.sources.transposeTimes(state));
        for (int cell = 0; cell < effect.length; cell++) {
            effect[cell] += factors.diagonal[cell] * state[cell];
        }
        return effect;
    }

    void addEffect(double[] effect, Stimulus stimulus) {
        for (int target = 0; target < stimulus.size(); target++) {
            bySource.addRowTo(effect, stimulus.cell(target), stimulus.drive(target));
        }
    }

    /** The paper's D, U and V. */
    static final class Factors {
        final double[] diagonal;
        final Matrix responders;
        final Matrix sources;

        private Factors(double[] diagonal, Matrix responders, Matrix sources) {
            this.diagonal = diagonal;
            this.responders = responders.freeze();
            this.sources = sources.freeze();
        }
    }
}
