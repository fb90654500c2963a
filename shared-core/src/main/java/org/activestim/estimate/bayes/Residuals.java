package org.activestim.estimate.bayes;

import java.util.stream.IntStream;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Cholesky;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Stimulus;
import org.activestim.task.Parallel;

/** What a fit leaves of each response, split into shared noise and the rest. The only part that works trial by trial. */
final class Residuals {
    /** Below this completeness, a cell's own trials may differ too much from the average trial to stand for it. */
    private static final double PATCHY = 0.7;

    /** Trials x cells, without shared noise; 0 where missing. */
    final Matrix own;

    private final Observations seen;
    private final FitState state;
    private final Matrix modeScores;
    private final Matrix noiseScores;

    Residuals(Observations seen, FitState state) {
        this.seen = seen;
        this.state = state;
        modeScores = seen.table.times(state.modes.send.mean);
        own = seen.responses.copy().addToRows(-1, state.offset);
        Algebra.addProduct(own, -1, modeScores, false, state.modes.receive.mean, true);
        addDirect(-1, state.direct);
        state.strong.addTo(own, -1, seen.table);
        state.surround.addTo(own, -1, seen);
        seen.clearGaps(own);
        noiseScores = sharedNoise();
        Algebra.addProduct(own, -1, noiseScores, false, state.noise.loadings, true);
        seen.clearGaps(own);
    }

    /** A first guess from the cells that are there fills the gaps for the second. */
    private Matrix sharedNoise() {
        Noise noise = state.noise;
        Matrix scores = noise.scores(own);
        int silent = own.columns() - seen.cells.varying.length;
        boolean filled = false;
        for (int trial = 0; trial < own.rows() && noise.factorCount() > 0; trial++) {
            int[] gaps = seen.gaps[trial];
            if (gaps.length > silent) {
                double[] guess = scores.row(trial);
                Vectors.scale(guess, seen.cells.varying.length / Math.max(own.columns() - gaps.length, 1.0));
                for (int cell : gaps) {
                    own.set(trial, cell, Vectors.dot(guess, noise.loadings.row(cell)));
                }
                filled = true;
            }
        }
        return filled ? noise.scores(own) : scores;
    }

    private void addDirect(double factor, DirectResponses direct) {
        for (int trial = 0; trial < own.rows(); trial++) {
            Stimulus stimulus = seen.table.stimuli.get(trial);
            for (int target = 0; target < stimulus.size(); target++) {
                own.add(
                        trial,
                        stimulus.cell(target),
                        factor * stimulus.drive(target) * direct.means[stimulus.cell(target)]);
            }
        }
    }

    /** Refits the direct responses, in the state and here. */
    void learnDirect() {
        DirectResponses learnt = state.direct.learn(own, seen, state.centring, state.privateVariances(seen));
        addDirect(1, state.direct);
        addDirect(-1, learnt);
        seen.clearGaps(own);
        state.direct = learnt;
    }

    /** Refits the surround, in the state and here. */
    void learnSurround() {
        if (!seen.rings.isEmpty()) {
            Surround learnt = state.surround.learn(own, seen, state, state.privateVariances(seen));
            state.surround.addTo(own, 1, seen);
            learnt.addTo(own, -1, seen);
            seen.clearGaps(own);
            state.surround = learnt;
        }
    }

    /** Refits the strong pairs, in the state and here. */
    void learnStrong() {
        StrongPairs learnt = state.strong.learn(own, seen, state, state.privateVariances(seen));
        state.strong.addTo(own, 1, seen.table);
        learnt.addTo(own, -1, seen.table);
        seen.clearGaps(own);
        state.strong = learnt;
    }

    /**
     * Residuals without gaps that pull on the fit as the weighted, incomplete ones do, shared noise and offset included.
     * The rest of the fit can then treat the data as complete. This uses up {@link #own}.
     */
    Matrix complete() {
        double[] completeness = seen.completeness(state.direct);
        Matrix catchUp = catchUpOfPatchyCells(completeness);
        Matrix regressors = regressors();
        if (catchUp.frobeniusNorm() > 0) {
            Algebra.addProduct(own, -1, regressors, false, catchUp, true);
            seen.clearGaps(own);
        }
        for (int cell = 0; cell < own.columns(); cell++) {
            for (int use = 0; use < seen.table.trialsOf[cell].length; use++) {
                int trial = seen.table.trialsOf[cell][use];
                own.set(trial, cell, own.get(trial, cell) * state.direct.weight(cell, seen.table.drivesOf[cell][use]));
            }
        }
        own.scaleColumns(Vectors.of(completeness.length, cell -> 1 / completeness[cell]));
        if (catchUp.frobeniusNorm() > 0) {
            Algebra.addProduct(own, 1, regressors, false, catchUp, true);
        }
        Algebra.addProduct(own, 1, noiseScores, false, state.noise.loadings, true);
        return own.addToRows(
                1, Vectors.of(completeness.length, cell -> seen.cells.varies(cell) ? state.offset[cell] : 0));
    }

    private Matrix regressors() {
        return Matrix.sideBySide(modeScores, noiseScores, Matrix.of(own.rows(), 1, (trial, column) -> 1));
    }

    /** For each patchy cell, the exact step to the regression on its own trials. It is zero at convergence. */
    private Matrix catchUpOfPatchyCells(double[] completeness) {
        Matrix regressors = regressors();
        Matrix steps = new Matrix(own.columns(), regressors.columns());
        int[] patchy = IntStream.range(0, own.columns())
                .filter(cell -> completeness[cell] < PATCHY)
                .toArray();
        if (patchy.length == 0) {
            return steps;
        }
        Factor receive = state.modes.receive;
        int modes = receive.mean.columns();
        int offset = regressors.columns() - 1;
        Matrix modePrecision = Cholesky.of(
                        receive.prior.copy().addToDiagonal(1e-9 * Vectors.sum(receive.prior.diagonal())))
                .inverse();
        Parallel.forEach(patchy.length, index -> {
            int cell = patchy[index];
            double noise = state.noise.variances[cell] * completeness[cell];
            double[] weights = seen.weights(cell, state.direct);
            int[] present = IntStream.range(0, weights.length)
                    .filter(trial -> weights[trial] > 0)
                    .toArray();
            double[] roots = Vectors.of(present.length, row -> Math.sqrt(weights[present[row]]));
            Matrix rows = regressors.selectRows(present).scaleRows(roots);
            Matrix ridge = Matrix.of(
                    offset + 1,
                    offset + 1,
                    (row, column) -> Math.max(row, column) < modes
                            ? noise / state.receiveScales.variances[cell] * modePrecision.get(row, column)
                                    + completeness[cell] * state.modes.send.spread.get(row, column)
                            : row == column ? 1 : 0);
            ridge.set(offset, offset, 1e-9 + (1 / state.centring - 1) * Vectors.sum(weights));
            double[] current = Vectors.of(offset + 1, place -> place < modes ? receive.mean.get(cell, place) : 0);
            current[offset] = state.offset[cell];
            double[] pull =
                    rows.transposeTimes(Vectors.of(present.length, row -> roots[row] * own.get(present[row], cell)));
            Vectors.addScaled(pull, -1, ridge.times(current));
            Cholesky.attempt(Algebra.gram(rows).addScaled(1, ridge))
                    .ifPresent(system -> steps.setRow(cell, system.solve(pull)));
        });
        return steps;
    }
}
