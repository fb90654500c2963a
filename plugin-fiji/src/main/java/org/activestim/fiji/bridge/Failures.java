package org.activestim.fiji.bridge;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.activestim.task.BadInputException;
import org.activestim.task.Heap;

/** Tells what the user can fix from what is our own fault, however a thread pool has wrapped it. */
public final class Failures {
    private Failures() {}

    public static boolean isCancellation(Throwable failure) {
        return failure instanceof CancellationException
                || (failure.getCause() != null && isCancellation(failure.getCause()));
    }

    /** The one message for the user; empty when the fault is ours. */
    public static Optional<String> advice(Throwable failure) {
        if (failure instanceof BadInputException) {
            return Optional.ofNullable(failure.getMessage());
        } else if (failure instanceof OutOfMemoryError) {
            return Optional.of("Java ran out of memory. " + Heap.CURE);
        } else if (failure instanceof NoSuchFileException) {
            return Optional.of(((NoSuchFileException) failure).getFile() + ": there is no such file. Check the path.");
        } else if (failure instanceof AccessDeniedException) {
            return Optional.of(((AccessDeniedException) failure).getFile()
                    + ": access is denied. Close any program that has it open, or choose another place.");
        } else if (failure instanceof IOException) {
            return Optional.of("A file could not be read or written: " + failure.getMessage()
                    + ". Check that the disk is connected and has room.");
        } else if (failure instanceof Error && comesFromFonts(failure)) {
            return Optional.of(
                    "Figures need fonts, and Java finds none on this computer. Install fontconfig and a font such as DejaVu, or export on another computer.");
        }
        return failure.getCause() == null ? Optional.empty() : advice(failure.getCause());
    }

    private static boolean comesFromFonts(Throwable failure) {
        return Arrays.stream(failure.getStackTrace())
                .anyMatch(frame -> frame.getClassName().startsWith("sun.font."));
    }
}
