package org.activestim.task;

import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Independent pieces of work on all cores. Each piece writes only its own outputs, so results repeat exactly. */
public final class Parallel {
    private Parallel() {}

    /** Runs {@code body} for 0 to {@code count - 1}, in no particular order. */
    public static void forEach(int count, IntConsumer body) {
        IntStream.range(0, count).parallel().forEach(body);
    }
}
