package org.micromanager.events;

/** Comes after Live has started or stopped. */
public interface LiveModeEvent {
    boolean isOn();
}
