package org.micromanager.events;

/** Delivers events to methods that carry guava's {@code Subscribe}. */
public interface EventManager {
    void registerForEvents(Object subscriber);

    void unregisterForEvents(Object subscriber);
}
