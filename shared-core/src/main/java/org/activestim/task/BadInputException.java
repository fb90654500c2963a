package org.activestim.task;

import java.nio.file.Path;

/** The user can fix this. The message is all they see, so it names the file, the place and the cure. */
public final class BadInputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public BadInputException(String message) {
        super(message);
    }

    public BadInputException(String message, Throwable cause) {
        super(message, cause);
    }

    /** A refusal of one file; {@code problemAndCure} starts with the place, such as "line 4: ". */
    public static BadInputException in(Path file, String problemAndCure) {
        return new BadInputException(file + ": " + problemAndCure);
    }
}
