package org.activestim.linalg;

import java.util.Arrays;
import org.activestim.task.Internal;

/**
 * A dense matrix of doubles, stored row by row. It is a mutable workspace until {@link #freeze()}; values hold only
 * frozen matrices, so they can share them without copying.
 */
public final class Matrix {
    /** An entry as a function of its place. */
    @FunctionalInterface
    public interface Entries {
        double at(int row, int column);
    }

    static final int TILE = 32;

    final double[] values;
    private final int rows;
    private final int columns;
    private boolean frozen;

    /** A matrix of zeros. */
    public Matrix(int rows, int columns) {
        this(rows, columns, new double[Math.multiplyExact(rows, columns)]);
    }

    /** Takes over {@code values}, which the caller must not keep. */
    public Matrix(int rows, int columns, double[] values) {
        if (rows < 0 || columns < 0 || values.length != (long) rows * columns) {
            throw new IllegalArgumentException(values.length + " values for " + rows + " x " + columns);
        }
        this.rows = rows;
        this.columns = columns;
        this.values = values;
    }

    public static Matrix of(int rows, int columns, Entries entries) {
        Matrix result = new Matrix(rows, columns);
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                result.values[row * columns + column] = entries.at(row, column);
            }
        }
        return result;
    }

    public static Matrix identity(int size) {
        return new Matrix(size, size).addToDiagonal(1);
    }

    /** The square matrix with these entries on its diagonal. */
    public static Matrix ofDiagonal(double[] entries) {
        return of(entries.length, entries.length, (row, column) -> row == column ? entries[row] : 0);
    }

    /** The columns of one or more matrices of equal height, in order. */
    public static Matrix sideBySide(Matrix... parts) {
        Matrix result = new Matrix(
                parts[0].rows, Arrays.stream(parts).mapToInt(Matrix::columns).sum());
        int first = 0;
        for (Matrix part : parts) {
            part.requireShape(result.rows, part.columns);
            for (int row = 0; row < result.rows; row++) {
                System.arraycopy(
                        part.values, row * part.columns, result.values, row * result.columns + first, part.columns);
            }
            first += part.columns;
        }
        return result;
    }

    public int rows() {
        return rows;
    }

    public int columns() {
        return columns;
    }

    public double get(int row, int column) {
        return values[row * columns + column];
    }

    public void set(int row, int column, double value) {
        data()[row * columns + column] = value;
    }

    public void add(int row, int column, double value) {
        data()[row * columns + column] += value;
    }

    /** The storage itself, for tight loops. A frozen matrix refuses. */
    public double[] data() {
        if (frozen) {
            throw new IllegalStateException("This matrix is frozen; change a copy");
        }
        return values;
    }

    /** Forbids all further change and returns this matrix. */
    public Matrix freeze() {
        frozen = true;
        return this;
    }

    /** A mutable copy. */
    public Matrix copy() {
        return new Matrix(rows, columns, values.clone());
    }

    public double[] row(int row) {
        return Arrays.copyOfRange(values, row * columns, (row + 1) * columns);
    }

    public void setRow(int row, double[] entries) {
        System.arraycopy(entries, 0, data(), row * columns, columns);
    }

    /** Adds {@code factor} times one row to {@code sum}. */
    public void addRowTo(double[] sum, int row, double factor) {
        int start = row * columns;
        for (int column = 0; column < columns; column++) {
            sum[column] += factor * values[start + column];
        }
    }

    public double[] column(int column) {
        return Vectors.of(rows, row -> get(row, column));
    }

    public double[] diagonal() {
        return Vectors.of(Math.min(rows, columns), index -> get(index, index));
    }

    /** A copy of the rows from {@code from} up to but not including {@code to}. */
    public Matrix rowRange(int from, int to) {
        return new Matrix(to - from, columns, Arrays.copyOfRange(values, from * columns, to * columns));
    }

    public Matrix selectRows(int[] chosen) {
        Matrix result = new Matrix(chosen.length, columns);
        for (int row = 0; row < chosen.length; row++) {
            System.arraycopy(values, chosen[row] * columns, result.values, row * columns, columns);
        }
        return result;
    }

    public Matrix selectColumns(int[] chosen) {
        double[] picked = new double[rows * chosen.length];
        for (int row = 0, at = 0; row < rows; row++) {
            for (int column : chosen) {
                picked[at++] = values[row * columns + column];
            }
        }
        return new Matrix(rows, chosen.length, picked);
    }

    public Matrix transposed() {
        Matrix result = new Matrix(columns, rows);
        for (int first = 0; first < rows; first += TILE) {
            int last = Math.min(first + TILE, rows);
            for (int column = 0; column < columns; column++) {
                for (int row = first; row < last; row++) {
                    result.values[column * rows + row] = values[row * columns + column];
                }
            }
        }
        return result;
    }

    /** In place: this += factor * other. */
    public Matrix addScaled(double factor, Matrix other) {
        requireShape(other.rows, other.columns);
        Vectors.addScaled(data(), factor, other.values);
        return this;
    }

    /** In place. */
    public Matrix scale(double factor) {
        Vectors.scale(data(), factor);
        return this;
    }

    /** In place: diag(factors) * this. */
    public Matrix scaleRows(double[] factors) {
        double[] data = data();
        for (int row = 0; row < rows; row++) {
            double factor = factors[row];
            for (int index = row * columns; index < (row + 1) * columns; index++) {
                data[index] *= factor;
            }
        }
        return this;
    }

    /** In place: this * diag(factors). */
    public Matrix scaleColumns(double[] factors) {
        double[] data = data();
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                data[row * columns + column] *= factors[column];
            }
        }
        return this;
    }

    /** In place. */
    public Matrix addToDiagonal(double amount) {
        for (int index = 0; index < Math.min(rows, columns); index++) {
            add(index, index, amount);
        }
        return this;
    }

    /** In place: adds {@code factor} times {@code entries} to every row. */
    public Matrix addToRows(double factor, double[] entries) {
        double[] data = data();
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                data[row * columns + column] += factor * entries[column];
            }
        }
        return this;
    }

    /** In place: each entry becomes its square. */
    public Matrix squareEntries() {
        double[] data = data();
        for (int index = 0; index < data.length; index++) {
            data[index] *= data[index];
        }
        return this;
    }

    public double[] columnMeans() {
        return transposeTimes(Vectors.filled(rows, 1.0 / rows));
    }

    /** The sum of squares of each column. */
    public double[] columnSquares() {
        double[] sums = new double[columns];
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                sums[column] += values[row * columns + column] * values[row * columns + column];
            }
        }
        return sums;
    }

    /** The sum of the entries' products, tr(this' other). */
    public double dot(Matrix other) {
        requireShape(other.rows, other.columns);
        return Vectors.dot(values, other.values);
    }

    public double frobeniusNorm() {
        return Math.sqrt(dot(this));
    }

    /** this * vector. */
    public double[] times(double[] vector) {
        requireShape(rows, vector.length);
        return Vectors.of(rows, row -> Vectors.dot(values, row * columns, vector, 0, columns));
    }

    /** this' * vector. */
    public double[] transposeTimes(double[] vector) {
        requireShape(vector.length, columns);
        double[] sum = new double[columns];
        for (int row = 0; row < rows; row++) {
            if (vector[row] != 0) {
                addRowTo(sum, row, vector[row]);
            }
        }
        return sum;
    }

    /** this * other. */
    public Matrix times(Matrix other) {
        return Algebra.product(this, false, other, false);
    }

    /** this' * other. */
    public Matrix transposeTimes(Matrix other) {
        return Algebra.product(this, true, other, false);
    }

    /** this * other'. */
    public Matrix timesTranspose(Matrix other) {
        return Algebra.product(this, false, other, true);
    }

    void requireShape(int expectedRows, int expectedColumns) {
        if (rows != expectedRows || columns != expectedColumns) {
            throw new IllegalArgumentException(
                    "A " + rows + " x " + columns + " matrix does not fit " + expectedRows + " x " + expectedColumns);
        }
    }

    /** Copies the lower triangle over the upper. */
    Matrix mirrorLower() {
        for (int first = 0; first < rows; first += TILE) {
            int last = Math.min(first + TILE, rows);
            for (int column = 0; column < last; column++) {
                for (int row = Math.max(first, column + 1); row < last; row++) {
                    values[column * columns + row] = values[row * columns + column];
                }
            }
        }
        return this;
    }

    /** A copy with zeros on the diagonal: of effects, the coupling without the direct responses. */
    @Internal
    public Matrix offDiagonal() {
        Matrix rest = copy();
        for (int at = 0; at < Math.min(rows, columns); at++) {
            rest.set(at, at, 0);
        }
        return rest;
    }

    /** In place: this += factor * left right'. */
    @Internal
    public void addOuterProduct(double factor, double[] left, double[] right) {
        double[] entries = data();
        for (int row = 0; row < left.length; row++) {
            double scaled = factor * left[row];
            int start = row * right.length;
            for (int column = 0; column < right.length; column++) {
                entries[start + column] += scaled * right[column];
            }
        }
    }
}
