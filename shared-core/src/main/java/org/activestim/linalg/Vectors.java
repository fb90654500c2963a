package org.activestim.linalg;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Arithmetic on plain arrays. */
public final class Vectors {
    private Vectors() {}

    public static double[] of(int length, IntToDoubleFunction entry) {
        double[] result = new double[length];
        Arrays.setAll(result, entry);
        return result;
    }

    public static double[] filled(int length, double value) {
        double[] result = new double[length];
        Arrays.fill(result, value);
        return result;
    }

    public static double dot(double[] left, double[] right) {
        return dot(left, 0, right, 0, left.length);
    }

    /** Four running sums, because the JIT may not reorder one. */
    public static double dot(double[] left, int leftStart, double[] right, int rightStart, int length) {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        int index = 0;
        for (; index + 3 < length; index += 4) {
            first += left[leftStart + index] * right[rightStart + index];
            second += left[leftStart + index + 1] * right[rightStart + index + 1];
            third += left[leftStart + index + 2] * right[rightStart + index + 2];
            fourth += left[leftStart + index + 3] * right[rightStart + index + 3];
        }
        for (; index < length; index++) {
            first += left[leftStart + index] * right[rightStart + index];
        }
        return (first + second) + (third + fourth);
    }

    /** In place: sum += factor * term. */
    public static void addScaled(double[] sum, double factor, double[] term) {
        for (int index = 0; index < sum.length; index++) {
            sum[index] += factor * term[index];
        }
    }

    /** The sum over k of factors[k] * terms[picks[k]]. Four terms at a time, which spares most loads and stores. */
    public static double[] combination(double[][] terms, int[] picks, double[] factors, int length) {
        double[] sum = new double[length];
        int next = 0;
        for (; next + 3 < picks.length; next += 4) {
            addFour(sum, terms, picks, factors, next);
        }
        for (; next < picks.length; next++) {
            addScaled(sum, factors[next], terms[picks[next]]);
        }
        return sum;
    }

    private static void addFour(double[] sum, double[][] terms, int[] picks, double[] factors, int from) {
        double[] first = terms[picks[from]];
        double[] second = terms[picks[from + 1]];
        double[] third = terms[picks[from + 2]];
        double[] fourth = terms[picks[from + 3]];
        double a = factors[from];
        double b = factors[from + 1];
        double c = factors[from + 2];
        double d = factors[from + 3];
        for (int index = 0; index < sum.length; index++) {
            sum[index] += (a * first[index] + b * second[index]) + (c * third[index] + d * fourth[index]);
        }
    }

    /** In place. */
    public static void scale(double[] vector, double factor) {
        for (int index = 0; index < vector.length; index++) {
            vector[index] *= factor;
        }
    }

    public static double sum(double[] vector) {
        double sum = 0;
        for (double value : vector) {
            sum += value;
        }
        return sum;
    }

    /** NaN for an empty vector. */
    public static double mean(double[] vector) {
        return sum(vector) / vector.length;
    }

    /** NaN for an empty vector. */
    public static double median(double[] vector) {
        if (vector.length == 0) {
            return Double.NaN;
        }
        double[] sorted = vector.clone();
        Arrays.sort(sorted);
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }
}
