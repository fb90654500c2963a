package org.activestim.formats;

import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import org.activestim.recording.Recording;
import org.activestim.recording.Segmentation;
import org.activestim.task.Progress;

/** A recording whose cells are known, and whose traces are still on disk. */
public interface RecordingSource {
    /** Through whichever {@link RecordingReader} knows the file or folder best. */
    static RecordingSource at(Path path) {
        return new FormatReaders<>(RecordingReader.class).read(path, RecordingReader::open);
    }

    /** Refuses a recording with no cell. */
    Segmentation segmentation();

    /** Whether {@link #recording} has what it needs. */
    boolean hasTraces();

    /** The traces of the cells of {@link #segmentation}, with the {@link #notes} among its own. */
    Recording recording(Progress progress);

    /** The rate of each plane, where that is known without reading the traces. */
    default OptionalDouble frameRateHertz() {
        return OptionalDouble.empty();
    }

    /** What the user should know about how the files were read. */
    List<String> notes();

    /** What was found, in a few lines for {@code inspect}. */
    List<String> describe();
}
