package org.micromanager;

/** The CoreLog. */
public interface LogManager {
    void logMessage(String message);

    void logError(Exception failure, String message);
}
