package org.activestim.linalg;

/**
 * While one is open, each matrix operation takes only half of the cores. Two jobs that both ask OpenBLAS for all of
 * them spend much of their time waiting for each other's threads.
 */
public final class SharedCores implements AutoCloseable {
    private static int openCount;

    private boolean open = true;

    private SharedCores() {}

    /** Open it before the second job starts, and close it once that has ended. */
    public static SharedCores open() {
        synchronized (SharedCores.class) {
            if (openCount++ == 0) {
                Algebra.kernels().useThreads(Math.max(allThreads() / 2, 1));
            }
        }
        return new SharedCores();
    }

    @Override
    public void close() {
        synchronized (SharedCores.class) {
            if (open && --openCount == 0) {
                Algebra.kernels().useThreads(allThreads());
            }
            open = false;
        }
    }

    /** What OpenBLAS starts with, which its bindings cannot report. */
    private static int allThreads() {
        int cores = Runtime.getRuntime().availableProcessors();
        for (String variable : new String[] {"OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"}) {
            String limit = System.getenv(variable);
            if (limit != null && limit.matches("[1-9]\\d{0,5}")) {
                return Math.min(Integer.parseInt(limit), cores);
            }
        }
        return cores;
    }
}
