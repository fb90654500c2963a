package org.activestim.loop;

/** The light was refused or cut off. The message says why, in words for the user. */
public final class SafetyException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    SafetyException(String message) {
        super(message);
    }
}
