package org.activestim.formats.output;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import org.activestim.formats.FileErrors;

/** Renames that can be taken back. On Windows one fails whenever a result is open in Excel. */
final class Moves {
    private final Deque<Path[]> done = new ArrayDeque<>();

    /** {@code shown} is the one of the two paths that the user knows. */
    void move(Path from, Path to, Path shown) {
        try {
            Files.createDirectories(to.toAbsolutePath().getParent());
            Files.move(from, to);
            done.push(new Path[] {from, to});
        } catch (IOException e) {
            throw FileErrors.writing(shown, e);
        }
    }

    /** Whether every file is back where it was. */
    boolean undo() {
        try {
            for (Path[] move : done) {
                Files.move(move[1], move[0]);
            }
            return true;
        } catch (IOException e) {
            return false;
        }
    }
}
