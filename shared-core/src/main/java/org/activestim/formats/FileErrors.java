package org.activestim.formats;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipException;
import org.activestim.task.BadInputException;
import org.activestim.task.Internal;

/** Puts failures of the file system into words that name the file and the cure. */
public final class FileErrors {
    private static final int LONGEST_QUOTE = 60;

    private FileErrors() {}

    /** A step on a file that gives a value. */
    @Internal
    public interface Source<T> {
        T get() throws IOException;
    }

    /** A step on a file. */
    @Internal
    public interface Action {
        void run() throws IOException;
    }

    @Internal
    public static <T> T read(Path file, Source<T> step) {
        try {
            return step.get();
        } catch (IOException e) {
            throw reading(file, e);
        }
    }

    @Internal
    public static void write(Path file, Action step) {
        try {
            step.run();
        } catch (IOException e) {
            throw writing(file, e);
        }
    }

    public static BadInputException reading(Path file, IOException cause) {
        String problem;
        if (Files.isDirectory(file)) {
            problem = "is a folder, but a file is needed here. Choose the file itself.";
        } else if (cause instanceof AccessDeniedException) {
            problem = "may not be read. Check its permissions, and close any program that has it open.";
        } else if (!Files.exists(file)) {
            problem = "there is no such file. Check the path.";
        } else if (cause instanceof EOFException) {
            return damaged(file, "it ends too early");
        } else if (cause instanceof ZipException) {
            return damaged(file, reason(cause));
        } else {
            problem = "cannot be read (" + reason(cause) + "). Close any program that has it open and try again.";
        }
        return new BadInputException(file + ": " + problem, cause);
    }

    public static BadInputException writing(Path file, IOException cause) {
        return new BadInputException(
                file + ": cannot be written (" + reason(cause) + "). Check that the disk has room, that you may write"
                        + " there, and that no other program has the file open.",
                cause);
    }

    /** {@code sign} is what gave the damage away, such as "it ends too early". */
    public static BadInputException damaged(Path file, String sign) {
        return BadInputException.in(file, "is damaged or incomplete: " + sign + ". Copy or save it again.");
    }

    /** Text from a file, made short and printable for a message. */
    public static String quote(String text) {
        String start = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
        return '"' + start.replaceAll("\\p{Cc}", " ") + '"';
    }

    private static String reason(IOException cause) {
        if (cause instanceof AccessDeniedException) {
            return "permission denied";
        }
        String reason =
                cause instanceof FileSystemException ? ((FileSystemException) cause).getReason() : cause.getMessage();
        return reason == null ? "the system gave no reason" : reason.trim();
    }
}
