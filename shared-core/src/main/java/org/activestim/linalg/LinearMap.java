package org.activestim.linalg;

import org.activestim.task.Internal;

/** A matrix that is known by its products with blocks of columns. */
@Internal
public interface LinearMap {
    /** op(this) * columns, where op transposes on request. */
    Matrix apply(boolean transpose, Matrix columns);

    default Matrix times(Matrix columns) {
        return apply(false, columns);
    }

    default Matrix transposeTimes(Matrix columns) {
        return apply(true, columns);
    }

    /** In full precision. It sees later changes of the matrix. */
    static LinearMap of(Matrix matrix) {
        return (transpose, columns) -> Algebra.product(matrix, transpose, columns, false);
    }
}
