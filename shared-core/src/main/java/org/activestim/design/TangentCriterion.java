package org.activestim.design;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.activestim.estimate.NuclearErrorBound;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Eigen;
import org.activestim.linalg.Matrix;
import org.activestim.recording.Stimulus;
import org.activestim.task.Heap;

/**
 * The paper's design criterion, (d - r) tr((V' S V)^+) + r tr(S^+), where S sums u u' and V holds the top r right
 * singular vectors of the coupling. Under unit noise it is the least squared error of an unbiased rank-r estimate, so
 * smaller is better. The pseudo-inverse leaves out what was never stimulated: compare two values only when their
 * {@link #directionsCovered()} are equal.
 */
public final class TangentCriterion {
    private static final double NEGLIGIBLE = 1e-10;

    private final int rank;
    private final double targetedTerm;
    private final double isotropicTerm;
    private final int directionsCovered;
    private final double errorBound;

    /** @param directions V: cells x rank, with orthonormal columns */
    public TangentCriterion(Matrix directions, List<Stimulus> stimuli) {
        int cellCount = directions.rows();
        Heap.require("The design criterion for " + cellCount + " cells", 5.0 * Double.BYTES * cellCount * cellCount);
        Matrix gram = new Matrix(cellCount, cellCount);
        stimuli.forEach(stimulus -> stimulus.addOuterProductTo(gram));
        int[] targets = IntStream.range(0, cellCount)
                .filter(cell -> gram.get(cell, cell) > 0)
                .toArray();
        double floor = NEGLIGIBLE * Arrays.stream(gram.diagonal()).sum();
        Eigen eigen = Algebra.eigen(gram.selectRows(targets).selectColumns(targets));
        double[] everywhere =
                Arrays.stream(eigen.values()).filter(value -> value > floor).toArray();
        rank = directions.columns();
        targetedTerm = (cellCount - rank)
                * sumOfInverses(eigenvaluesAbove(floor, directions.transposeTimes(gram.times(directions))));
        isotropicTerm = rank * sumOfInverses(everywhere);
        directionsCovered = everywhere.length;
        Matrix rotated =
                eigen.vectors().transposeTimes(directions.selectRows(targets)).rowRange(0, directionsCovered);
        errorBound = NuclearErrorBound.of(everywhere, rotated, cellCount, targetedTerm + isotropicTerm);
    }

    /**
     * V for an estimate or a known circuit, from its effects off the diagonal. It has no column when they are all zero.
     *
     * @param rank or 0 for the fewest modes that hold 95% of the energy
     */
    public static Matrix directionsOf(Matrix effects, int rank) {

        int[] all = IntStream.range(0, effects.rows()).toArray();
        return SendingModes.of(effects.offDiagonal(), all, all, rank);
    }

    public double value() {
        return targetedTerm + isotropicTerm;
    }

    /** (d - r) tr((V' S V)^+): the error in whom the modes reach. */
    public double targetedTerm() {
        return targetedTerm;
    }

    /** r tr(S^+): the error in who drives the modes. */
    public double isotropicTerm() {
        return isotropicTerm;
    }

    /** The whole bound of the paper's Theorem 1 on the Frobenius error, at 95% and unit noise. It may be infinite. */
    public double errorBound() {
        return errorBound;
    }

    public int rank() {
        return rank;
    }

    /** The rank of S: how many independent patterns the stimuli hold, at most one for each cell. */
    public int directionsCovered() {
        return directionsCovered;
    }

    private static double[] eigenvaluesAbove(double floor, Matrix symmetric) {
        return Arrays.stream(Algebra.eigen(symmetric).values())
                .filter(value -> value > floor)
                .toArray();
    }

    private static double sumOfInverses(double[] values) {
        return Arrays.stream(values).map(value -> 1 / value).sum();
    }
}
