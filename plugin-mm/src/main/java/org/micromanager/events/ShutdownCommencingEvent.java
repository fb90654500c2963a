package org.micromanager.events;

/** Comes on the Swing thread, just before the core is deleted. */
public interface ShutdownCommencingEvent {
    void cancelShutdown();

    boolean isCanceled();
}
