package org.activestim.formats;

/** Reads what the key {@code suite2p} names: cells and their traces. */
public interface RecordingReader extends FormatReader {
    /** Reads all but the traces, and leaves no file open. It refuses with a {@link org.activestim.task.BadInputException}. */
    RecordingSource open(InputFile file);
}
