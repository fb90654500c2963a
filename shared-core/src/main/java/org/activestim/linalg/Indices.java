package org.activestim.linalg;

import java.util.Comparator;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.activestim.task.Internal;

/** Choosing and ordering places in an array. A {@code length} stands for the places 0 to length - 1. */
@Internal
public final class Indices {
    private Indices() {}

    public static int[] upTo(int length) {
        return IntStream.range(0, length).toArray();
    }

    public static int[] of(int length, IntUnaryOperator entry) {
        return IntStream.range(0, length).map(entry).toArray();
    }

    public static int[] where(int length, IntPredicate holds) {
        return IntStream.range(0, length).filter(holds).toArray();
    }

    public static int count(int length, IntPredicate holds) {
        return (int) IntStream.range(0, length).filter(holds).count();
    }

    /** Least key first. Ties keep their order, and NaN comes last. */
    public static IntStream sortedBy(IntStream places, IntToDoubleFunction key) {
        return places.boxed()
                .sorted(Comparator.comparingDouble(key::applyAsDouble))
                .mapToInt(Integer::intValue);
    }

    public static int[] ascending(int length, IntToDoubleFunction key) {
        return sortedBy(IntStream.range(0, length), key).toArray();
    }

    /** From the largest value down; NaN comes last. */
    public static int[] descending(double[] values) {
        return ascending(values.length, place -> -values[place]);
    }
}
