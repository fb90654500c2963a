package org.activestim.loop;

/** Hears that the gate may be open and cannot be closed. It must reach a person at once, and must not block. */
public interface Alarm {
    /** May come from any thread. The words say what happened and what to do. */
    void raise(String plainWords);
}
