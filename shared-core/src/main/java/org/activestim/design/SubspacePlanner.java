package org.activestim.design;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.activestim.linalg.Cholesky;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Stimulus;
import org.jspecify.annotations.Nullable;

/**
 * The paper's targeted design, min tr((V' L V)^-1), for a few directions V. From a list it chooses the u with the
 * largest u' V (V' L V)^-2 V' u, where L sums u u' over the stimuli so far.
 */
public final class SubspacePlanner extends FrankWolfePlanner {
    /** Stands in for the pseudo-inverse: a direction not yet tried outweighs all others. */
    private static final double RIDGE = 1e-4;

    private static final int STARTS = 8;

    private final Matrix directions;
    private final Matrix information;
    /** Every listed group is priced for every trial, and an array for each would be gigabytes of garbage. */
    private final double[] workspace;

    private @Nullable Matrix reach;

    /** {@code directions} is cells x rank with orthonormal columns; the design continues from {@code past}. */
    public SubspacePlanner(Matrix directions, List<Stimulus> past) {
        super(directions.rows(), IntStream.range(0, directions.rows()).toArray(), STARTS);
        this.directions = directions;
        workspace = new double[directions.columns()];
        information = new Matrix(directions.columns(), directions.columns()).addToDiagonal(RIDGE);
        past.forEach(this::record);
    }

    @Override
    public void record(Stimulus stimulus) {
        double[] along = stimulus.combineRows(directions);
        for (int row = 0; row < along.length; row++) {
            for (int column = 0; column < along.length; column++) {
                information.add(row, column, along[row] * along[column]);
            }
        }
        reach = null;
    }

    @Override
    double[] pull(Stimulus stimulus) {
        return reach().times(stimulus.combineRows(reach()));
    }

    @Override
    double gain(Stimulus stimulus) {
        Matrix rows = reach();
        Arrays.fill(workspace, 0);
        for (int target = 0; target < stimulus.size(); target++) {
            rows.addRowTo(workspace, stimulus.cell(target), stimulus.drive(target));
        }
        return Vectors.dot(workspace, workspace);
    }

    @Override
    Stimulus start(GroupBuilder empty, Random random) {
        double[] scores = reach().times(Vectors.of(directions.columns(), mode -> random.nextGaussian()));
        if (empty.best(scores) < 0) {
            Vectors.scale(scores, -1);
        }
        return empty.fillBy(scores);
    }

    /** V (V' L V)^-1, so that M is its product with its own transpose. */
    private Matrix reach() {
        if (reach == null) {
            reach = directions.times(Cholesky.of(information).inverse());
        }
        return reach;
    }
}
