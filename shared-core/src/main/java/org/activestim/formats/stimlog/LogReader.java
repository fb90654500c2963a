package org.activestim.formats.stimlog;

import org.activestim.formats.FormatReader;
import org.activestim.formats.InputFile;

/** Reads what the key {@code stimlog} names: which targets were lit and, if the file says so, when. */
public interface LogReader extends FormatReader {
    /** Leaves no file open. It refuses with a {@link org.activestim.task.BadInputException}. */
    LogSource open(InputFile file);
}
