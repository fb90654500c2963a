package org.activestim.formats.saved;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import org.activestim.formats.FileErrors;
import org.activestim.formats.npy.NpyArray;
import org.activestim.formats.npy.NpyHeader;
import org.activestim.task.BadInputException;
import org.apache.commons.io.input.BoundedInputStream;

/** An .npy file that holds Python objects, pickled with protocol 2 to 5. */
public final class PickleFile {
    private PickleFile() {}

    public static SavedValue read(Path file) {
        try (BoundedInputStream in = BoundedInputStream.builder()
                .setInputStream(new BufferedInputStream(Files.newInputStream(file)))
                .get()) {
            if (NpyHeader.read(in, file).holdsObjects()) {
                return unpickle(file, in);
            }
        } catch (IOException e) {
            throw FileErrors.reading(file, e);
        }
        // NumPy saves an empty list as an array of no numbers.
        if (NpyArray.open(file).shape().length != 1 || NpyArray.open(file).shape()[0] != 0) {
            throw BadInputException.in(
                    file, "holds plain numbers, not Python objects. Check that it is the right file.");
        }
        return new PickleValue(file, "", Collections.emptyList());
    }

    private static SavedValue unpickle(Path file, BoundedInputStream in) throws IOException {
        long size = Files.size(file);
        try {
            return new PickleValue(file, "", new InertUnpickler(file, in, size).load(in));
        } catch (BadInputException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            // The library reports a broken stream with whatever exception it happens to meet.
            if (e instanceof EOFException || in.getCount() >= size) {
                throw FileErrors.damaged(file, "it ends too early");
            }
            throw FileErrors.damaged(file, "its pickle makes no sense at byte " + in.getCount());
        }
    }
}
