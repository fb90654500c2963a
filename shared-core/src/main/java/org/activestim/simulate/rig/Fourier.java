package org.activestim.simulate.rig;

/**
 * A square complex image and its discrete Fourier transform, in place and in single precision. Each butterfly combines
 * two whole rows, which the compiler vectorises: the virtual rig shares its processor with the loop that it tests.
 *
 * <p>X(k) = sum over x of f(x) exp(-2 pi i k . x / n), in O(n^2 log n).
 */
final class Fourier {
    private static final int BLOCK = 16;

    final float[][] real;
    final float[][] imaginary;
    private final int side;
    private final float[] cosines;
    private final float[] sines;

    /** The side is a power of two, 16 or more. */
    Fourier(int side) {
        this.side = side;
        real = new float[side][side];
        imaginary = new float[side][side];
        cosines = new float[side / 2];
        sines = new float[side / 2];
        for (int at = 0; at < side / 2; at++) {
            cosines[at] = (float) Math.cos(2 * Math.PI * at / side);
            sines[at] = (float) -Math.sin(2 * Math.PI * at / side);
        }
    }

    /** From [row][column] to [column frequency][row frequency], with the kernel exp(-2 pi i f x). */
    void transform() {
        transformColumns();
        transpose(real);
        transpose(imaginary);
        transformColumns();
    }

    private void transformColumns() {
        for (int row = 0; row < side; row++) {
            int partner = Integer.reverse(row) >>> (Integer.numberOfLeadingZeros(side) + 1);
            if (partner > row) {
                swap(real, row, partner);
                swap(imaginary, row, partner);
            }
        }
        combine(0, side);
    }

    /** Depth first, so that the short transforms stay in the cache. */
    private void combine(int start, int length) {
        if (length < 2) {
            return;
        }
        int half = length / 2;
        combine(start, half);
        combine(start + half, half);
        for (int at = 0; at < half; at++) {
            int upper = start + at;
            int turn = at * (side / length);
            rotate(real[upper + half], imaginary[upper + half], cosines[turn], sines[turn]);
            addAndSubtract(real[upper], real[upper + half]);
            addAndSubtract(imaginary[upper], imaginary[upper + half]);
        }
    }

    private static void rotate(float[] real, float[] imaginary, float cosine, float sine) {
        for (int at = 0; at < real.length; at++) {
            float x = real[at];
            float y = imaginary[at];
            real[at] = x * cosine - y * sine;
            imaginary[at] = x * sine + y * cosine;
        }
    }

    private static void addAndSubtract(float[] upper, float[] lower) {
        for (int at = 0; at < upper.length; at++) {
            float first = upper[at];
            float second = lower[at];
            upper[at] = first + second;
            lower[at] = first - second;
        }
    }

    private void transpose(float[][] image) {
        for (int top = 0; top < side; top += BLOCK) {
            for (int left = top; left < side; left += BLOCK) {
                for (int row = top; row < top + BLOCK; row++) {
                    float[] values = image[row];
                    for (int column = Math.max(left, row + 1); column < left + BLOCK; column++) {
                        float kept = values[column];
                        values[column] = image[column][row];
                        image[column][row] = kept;
                    }
                }
            }
        }
    }

    private static void swap(float[][] rows, int first, int second) {
        float[] kept = rows[first];
        rows[first] = rows[second];
        rows[second] = kept;
    }
}
