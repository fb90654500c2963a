package org.activestim.estimate.bayes;

import java.util.Map;
import java.util.stream.IntStream;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Eigen;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Stimulus;

/**
 * The senders' side, in the directions that make both U'U and the prior diagonal. Finding them is the fit's one cubic
 * step, in the smaller of the numbers of cells and of distinct groups.
 */
final class SendSide implements Side {
    private static final double UNTESTED_SHARE = 1e-10;

    final StimulusTable table;
    final double centring;

    /** Cells x tested directions; each has unit prior variance. */
    final Matrix directions;

    /** How much stimulation each direction had, largest first. */
    final double[] exposures;

    private final double[] scales;

    SendSide(StimulusTable table, double centring, double[] scales) {
        this.table = table;
        this.centring = centring;
        this.scales = scales;
        double[] roots = Vectors.of(scales.length, cell -> Math.sqrt(scales[cell]));
        boolean fewGroups = table.repeats.size() < table.cellCount;
        Matrix groups = fewGroups ? distinctGroups().scaleColumns(roots) : new Matrix(0, 0);
        Eigen eigen = Algebra.eigen(
                fewGroups
                        ? Algebra.gram(groups.transposed())
                        : table.gram(centring).scaleRows(roots).scaleColumns(roots));
        double[] values = eigen.values();
        double floor =
                UNTESTED_SHARE * Vectors.sum(Vectors.of(scales.length, cell -> scales[cell] * table.exposure(cell, 0)));
        int[] tested = IntStream.range(0, values.length)
                .filter(index -> values[index] > floor)
                .toArray();
        exposures = Vectors.of(tested.length, index -> values[index]);
        Matrix vectors = eigen.vectors().selectColumns(tested);
        if (fewGroups) {
            vectors = groups.transposeTimes(vectors)
                    .scaleColumns(Vectors.of(tested.length, index -> 1 / Math.sqrt(values[index])));
        }
        directions = vectors.scaleRows(roots);
    }

    private Matrix distinctGroups() {
        Matrix groups = new Matrix(table.repeats.size(), table.cellCount);
        int row = 0;
        for (Map.Entry<Stimulus, Integer> group : table.repeats.entrySet()) {
            double[] drives = group.getKey().toDrives(table.cellCount);
            Vectors.addScaled(drives, -StimulusTable.rowShare(centring), table.meanDrive);
            Vectors.scale(drives, Math.sqrt(group.getValue()));
            groups.setRow(row++, drives);
        }
        return groups;
    }

    @Override
    public double[] scales() {
        return scales;
    }

    @Override
    public Matrix solve(Matrix targets, double[] strengths) {
        Matrix along = directions.transposeTimes(targets);
        return directions.times(Matrix.of(
                along.rows(),
                along.columns(),
                (direction, mode) -> along.get(direction, mode) / (1 + exposures[direction] * strengths[mode])));
    }

    @Override
    public Matrix variances(double[] strengths) {
        Matrix squares = directions.copy().squareEntries();
        double[] tested = squares.times(Vectors.filled(exposures.length, 1));
        Matrix left = squares.times(Matrix.of(
                exposures.length,
                strengths.length,
                (direction, mode) -> 1 / (1 + exposures[direction] * strengths[mode])));
        return Matrix.of(
                left.rows(),
                left.columns(),
                (cell, mode) -> left.get(cell, mode) + Math.max(scales[cell] - tested[cell], 0));
    }

    @Override
    public double spread(double strength) {
        double sum = 0;
        for (double exposure : exposures) {
            sum += exposure / (1 + exposure * strength);
        }
        return sum;
    }

    @Override
    public Matrix moment(Matrix columns) {
        return Algebra.gram(table.centredTimes(columns, centring));
    }

    /** Per direction, the weight that makes every well-tested direction equally noisy and fades the barely tested. */
    double[] whitening() {
        double typical = Vectors.median(exposures);
        return Vectors.of(exposures.length, direction -> 1 / Math.sqrt(exposures[direction] + typical));
    }
}
