package org.activestim.loop;

import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Waits on a condition, with a limit that only a real hang reaches. */
final class Waits {
    private Waits() {}

    static void until(BooleanSupplier condition) {
        long deadline = System.nanoTime() + 90_000_000_000L;
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() > deadline) {
                throw new AssertionError("The condition never came true");
            }
            LockSupport.parkNanos(1_000_000);
        }
    }
}
