package org.activestim.holography;

import org.activestim.linalg.Matrix;
import org.activestim.task.BadInputException;

/** The share of a spot's light that survives deflection, relative to a spot at the centre. */
public final class EfficiencyMap {
    /** Square pixels with no gaps: sinc^2(fx) sinc^2(fy). */
    public static final EfficiencyMap IDEAL_PIXELS = new EfficiencyMap(new Matrix(0, 0));

    /** No loss anywhere, for masks that are to make up for none. */
    public static final EfficiencyMap EVEN = new EfficiencyMap(Matrix.of(2, 2, (row, column) -> 1));

    private final Matrix grid;

    private EfficiencyMap(Matrix grid) {
        this.grid = grid.freeze();
    }

    /**
     * From measurements in any unit on an even grid, whose rows run from fy = -0.5 to 0.5 and whose columns do the same
     * in fx. They are scaled so that the largest is 1, and interpolated linearly.
     */
    public static EfficiencyMap measured(Matrix grid) {
        double most = 0;
        boolean valid = grid.rows() >= 2 && grid.columns() >= 2;
        for (double value : grid.copy().data()) {
            valid &= value >= 0 && Double.isFinite(value);
            most = Math.max(most, value);
        }
        if (!valid || most == 0) {
            throw new BadInputException("An efficiency map needs at least 2 x 2 measurements, none negative or"
                    + " missing. Write 0 where no light arrives.");
        }
        double largest = most;
        return new EfficiencyMap(
                Matrix.of(grid.rows(), grid.columns(), (row, column) -> grid.get(row, column) / largest));
    }

    public boolean isMeasured() {
        return grid.rows() > 0;
    }

    /** Zero past half a cycle per pixel. */
    public double at(double fx, double fy) {
        if (!(Math.max(Math.abs(fx), Math.abs(fy)) <= Spot.MAX_CYCLES_PER_PIXEL)) {
            return 0;
        }
        if (!isMeasured()) {
            return Math.pow(sinc(fx) * sinc(fy), 2);
        }
        double x = (fx + 0.5) * (grid.columns() - 1);
        double y = (fy + 0.5) * (grid.rows() - 1);
        int column = Math.min((int) x, grid.columns() - 2);
        int row = Math.min((int) y, grid.rows() - 2);
        double right = x - column;
        double upper = (1 - right) * grid.get(row, column) + right * grid.get(row, column + 1);
        double lower = (1 - right) * grid.get(row + 1, column) + right * grid.get(row + 1, column + 1);
        return upper + (y - row) * (lower - upper);
    }

    Matrix grid() {
        return grid;
    }

    private static double sinc(double cycles) {
        return cycles == 0 ? 1 : Math.sin(Math.PI * cycles) / (Math.PI * cycles);
    }
}
