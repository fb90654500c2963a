package org.activestim.linalg;

import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets threads into a library one at a time. OpenBLAS for Windows crashes or hangs the process when two threads hand
 * work to its pool at once. Its thread limit is no cure, because BLAS and LAPACK are separate copies there and the
 * bindings set the limit of only one. Each call still uses all cores.
 */
final class OneCallAtATime implements Kernels {
    private final Kernels library;
    /** Fair, so that the planner of a running experiment waits for one operation of a refit and not for all of them. */
    private final Lock turn = new ReentrantLock(true);

    OneCallAtATime(Kernels library) {
        this.library = library;
    }

    @Override
    public String name() {
        return library.name();
    }

    @Override
    public void useThreads(int count) {
        run(() -> library.useThreads(count));
    }

    @Override
    public void addProduct(
            Matrix sum, double factor, Matrix left, boolean transposeLeft, Matrix right, boolean transposeRight) {
        run(() -> library.addProduct(sum, factor, left, transposeLeft, right, transposeRight));
    }

    @Override
    public void product(
            float[] result,
            float[] left,
            boolean transposeLeft,
            float[] right,
            boolean transposeRight,
            int rows,
            int columns,
            int inner) {
        run(() -> library.product(result, left, transposeLeft, right, transposeRight, rows, columns, inner));
    }

    @Override
    public Matrix gram(Matrix matrix) {
        return get(() -> library.gram(matrix));
    }

    @Override
    public Eigen eigen(Matrix symmetric) {
        return get(() -> library.eigen(symmetric));
    }

    @Override
    public Eigen roughEigen(Matrix symmetric) {
        return get(() -> library.roughEigen(symmetric));
    }

    @Override
    public LinearMap hold(Matrix matrix) {
        LinearMap held = get(() -> library.hold(matrix));
        return (transpose, columns) -> get(() -> held.apply(transpose, columns));
    }

    @Override
    public Svd svd(Matrix matrix) {
        return get(() -> library.svd(matrix));
    }

    @Override
    public @Nullable Matrix cholesky(Matrix symmetric) {
        turn.lock();
        try {
            return library.cholesky(symmetric);
        } finally {
            turn.unlock();
        }
    }

    @Override
    public Matrix solveTriangular(Matrix lower, boolean transpose, Matrix right) {
        return get(() -> library.solveTriangular(lower, transpose, right));
    }

    @Override
    public Matrix inverseFromCholesky(Matrix lower) {
        return get(() -> library.inverseFromCholesky(lower));
    }

    private void run(Runnable call) {
        get(() -> {
            call.run();
            return this;
        });
    }

    private <T> T get(Supplier<T> call) {
        turn.lock();
        try {
            return call.get();
        } finally {
            turn.unlock();
        }
    }
}
