package org.activestim.loop;

/** Where a run stands. */
public enum RunState {
    /** Built, and not yet started. */
    READY,
    /** Imaging with the light off, to find the cells in today's image. */
    BASELINE,
    RUNNING,
    /** Imaging goes on, with the gate closed. */
    PAUSED,
    /** It reached its trial count, its time or its precision. */
    FINISHED,
    /** The user stopped it. */
    STOPPED,
    /** A fault or a safety rule stopped it. */
    FAILED;

    public boolean hasEnded() {
        return this == FINISHED || this == STOPPED || this == FAILED;
    }
}
