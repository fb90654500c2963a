package org.activestim.loop;

/** The time by which a rig and a run live. Only differences between readings mean anything. */
public interface Clock {
    /** Real time. */
    Clock SYSTEM = new SystemClock();

    /** Never goes back. Any thread may ask. */
    long nanos();

    /** Returns at that time or, in real time, a little after it; at once if it has passed. */
    void sleepUntil(long nanos) throws InterruptedException;

    /** False when time passes only in sleeps. A run then does its background work in turn, and repeats exactly. */
    boolean isRealTime();

    static long nanosOf(double millis) {
        return Math.round(millis * 1e6);
    }

    static double millisOf(long nanos) {
        return nanos / 1e6;
    }
}
