package org.activestim.estimate.bayes.data;

import org.activestim.linalg.Algebra;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/** G = X'PX: what the trials can tell about each combination of senders, once P has taken the nuisance terms out. */
@Internal
public final class DesignGram {
    public final Matrix matrix;
    public final double[] meanDrive;
    public final int trialCount;

    /** The share of the mean response that the offset takes: 1 for a free offset. */
    public final double centring;

    /** The rows behind the matrix, where they are all still at hand. */
    final @Nullable DesignMatrix rows;

    public DesignGram(Matrix matrix, DesignMatrix rows, double centring) {
        this(matrix, rows.columnMeans(), rows.trialCount(), centring, rows);
    }

    private DesignGram(
            Matrix matrix, double[] meanDrive, int trialCount, double centring, @Nullable DesignMatrix rows) {
        this.matrix = matrix.freeze();
        this.meanDrive = meanDrive;
        this.trialCount = trialCount;
        this.centring = centring;
        this.rows = rows;
    }

    /** With an offset as the only nuisance term. */
    public static DesignGram centred(DesignMatrix rows, double centring) {
        Matrix mean = new Matrix(1, rows.cellCount, rows.columnMeans());
        return new DesignGram(rows.gram().addScaled(-centring * rows.trialCount(), Algebra.gram(mean)), rows, centring);
    }

    public int cellCount() {
        return meanDrive.length;
    }

    public double exposure(int cell) {
        return Math.max(matrix.get(cell, cell), 0);
    }

    public double[] exposures() {
        return Vectors.of(cellCount(), this::exposure);
    }

    /** With later trials that have nuisance terms of their own. */
    public DesignGram plus(DesignGram later) {
        int count = trialCount + later.trialCount;
        return new DesignGram(
                matrix.copy().addScaled(1, later.matrix),
                Vectors.of(
                        cellCount(),
                        cell -> (trialCount * meanDrive[cell] + later.trialCount * later.meanDrive[cell])
                                / Math.max(count, 1)),
                count,
                later.centring,
                null);
    }

    /** With further trials that share the offset. */
    public DesignGram followedBy(DesignMatrix further) {
        DesignGram own = centred(further, 1);
        DesignGram sum = plus(own);
        double before = Math.max(trialCount, 1) / centring;
        Matrix shift = Matrix.of(1, cellCount(), (row, cell) -> own.meanDrive[cell] - centring * meanDrive[cell]);
        return new DesignGram(
                sum.matrix.copy().addScaled(before * own.trialCount / (before + own.trialCount), Algebra.gram(shift)),
                sum.meanDrive,
                sum.trialCount,
                Math.min(sum.trialCount / (before + own.trialCount), 1),
                null);
    }
}
