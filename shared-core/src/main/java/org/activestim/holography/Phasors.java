package org.activestim.holography;

/** A mutable vector of complex numbers. */
final class Phasors {
    final double[] real;
    final double[] imaginary;

    Phasors(int size) {
        real = new double[size];
        imaginary = new double[size];
    }

    static Phasors polar(double[] logMagnitudes, double[] angles) {
        Phasors result = new Phasors(angles.length);
        for (int at = 0; at < angles.length; at++) {
            double magnitude = Math.exp(logMagnitudes[at]);
            result.real[at] = magnitude * Math.cos(angles[at]);
            result.imaginary[at] = magnitude * Math.sin(angles[at]);
        }
        return result;
    }

    int size() {
        return real.length;
    }

    double power(int at) {
        return real[at] * real[at] + imaginary[at] * imaginary[at];
    }

    double angle(int at) {
        return Math.atan2(imaginary[at], real[at]);
    }

    /** The real part of the inner product. */
    double dot(Phasors other) {
        double sum = 0;
        for (int at = 0; at < real.length; at++) {
            sum += real[at] * other.real[at] + imaginary[at] * other.imaginary[at];
        }
        return sum;
    }

    Phasors addScaled(double factor, Phasors other) {
        for (int at = 0; at < real.length; at++) {
            real[at] += factor * other.real[at];
            imaginary[at] += factor * other.imaginary[at];
        }
        return this;
    }

    Phasors timesEach(Phasors other) {
        Phasors result = new Phasors(size());
        for (int at = 0; at < real.length; at++) {
            result.real[at] = real[at] * other.real[at] - imaginary[at] * other.imaginary[at];
            result.imaginary[at] = real[at] * other.imaginary[at] + imaginary[at] * other.real[at];
        }
        return result;
    }

    /** This, read as a square matrix row by row, times a vector. */
    Phasors timesVector(Phasors vector) {
        int size = vector.size();
        Phasors result = new Phasors(size);
        for (int row = 0; row < size; row++) {
            for (int column = 0; column < size; column++) {
                int at = row * size + column;
                result.real[row] += real[at] * vector.real[column] - imaginary[at] * vector.imaginary[column];
                result.imaginary[row] += real[at] * vector.imaginary[column] + imaginary[at] * vector.real[column];
            }
        }
        return result;
    }
}
