package org.activestim.formats;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.Recording;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.recording.Segmentation;
import org.activestim.task.BadInputException;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** The committed sample files, and the small recording that the sample logs belong to. */
public final class Samples {
    private Samples() {}

    public static Path file(String name) {
        try {
            return Path.of(Samples.class.getResource(name).toURI());
        } catch (URISyntaxException e) {
            throw new IllegalStateException(e);
        }
    }

    public static String text(String name) {
        try {
            return Files.readString(file(name));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static Path write(Path file, String text) {
        try {
            Files.createDirectories(file.getParent());
            return Files.writeString(file, text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Cells 0 to 4 are ROIs 0, 2, 3, 4 and 5. ROI 1 is no cell. The image is 200 x 100. */
    public static Segmentation segmentation() {
        Rois cells = new Rois(List.of(
                Roi.at(0, 0, 20, 20),
                Roi.at(2, 0, 50, 20),
                Roi.at(3, 0, 80, 20),
                Roi.at(4, 0, 50, 60),
                Roi.at(5, 0, 110, 60)));
        return new Segmentation(cells, new Rois(List.of(Roi.at(1, 0, 26, 20))), Map.of(), FieldOfView.of(200, 100));
    }

    /** 2,000 frames at 20 Hz. */
    public static Recording.Builder recording() {
        return Recording.builder(segmentation(), new float[5][2000]).frameRateHertz(20);
    }

    public static void assertRefused(ThrowingCallable action, String... words) {
        assertThatThrownBy(action).isInstanceOf(BadInputException.class).hasMessageContainingAll(words);
    }
}
