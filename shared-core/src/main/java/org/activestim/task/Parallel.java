package org.activestim.task;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntConsumer;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Independent pieces of work on all cores. Each piece writes only its own outputs, so results repeat exactly. */
public final class Parallel {
    private static final int MOST_PARTS = 8;
    private static final int LEAST_ITEMS_IN_A_PART = 200;

    private Parallel() {}

    /** Runs {@code body} for 0 to {@code count - 1}, in no particular order. */
    public static void forEach(int count, IntConsumer body) {
        IntStream.range(0, count).parallel().forEach(body);
    }

    /** Adds each item to one of a fixed number of sums, and joins those in order, so the rounding is the same on any machine. */
    @Internal
    public static <T> T gather(int[] items, Supplier<T> empty, ObjIntConsumer<T> add, BiConsumer<T, T> join) {
        int parts = Math.max(Math.min(items.length / LEAST_ITEMS_IN_A_PART, MOST_PARTS), 1);
        List<T> sums = Stream.generate(empty).limit(parts).collect(Collectors.toList());
        forEach(parts, part -> {
            for (int at = part; at < items.length; at += parts) {
                add.accept(sums.get(part), items[at]);
            }
        });
        sums.subList(1, parts).forEach(sum -> join.accept(sums.get(0), sum));
        return sums.get(0);
    }
}
