package org.activestim.loop;

import static org.activestim.loop.support.Checks.require;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.loop.journal.JournalReader;
import org.activestim.loop.journal.JournalWriter;
import org.activestim.recording.CameraGeometry;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.recording.Segmentation;
import org.activestim.task.BadInputException;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/** The checks on a run's files and cells, made while nothing is at stake. */
@Internal
public final class Preflight {
    private static final int SMALLEST_SIDE_PIXELS = 16;

    private Preflight() {}

    static <T> T requireGiven(@Nullable T value, String cure) {
        if (value == null) {
            throw new BadInputException(cure);
        }
        return value;
    }

    static void requireNewJournal(Path file) {
        if (Files.exists(file)) {
            throw JournalWriter.exists(file);
        }
    }

    static void requireNewLog(@Nullable Path file) {
        if (file != null && Files.exists(file)) {
            throw BadInputException.in(file, "is the log of other frames. Save the raw frames in a new folder.");
        }
    }

    static JournalReader resumable(Path file) {
        JournalReader journal = JournalReader.read(file);
        if (journal.extent.damaged) {
            throw BadInputException.in(
                    file,
                    "is damaged at byte " + journal.extent.soundBytes + ", so nothing can be added to it."
                            + " The trials before that can still be fitted. Start a new journal.");
        }
        if (journal.log().count() >= journal.protocol().trialCount()) {
            throw BadInputException.in(file, "already holds all its trials. Start a new journal.");
        }
        return journal;
    }

    /**
     * A protocol within today's limits too. Groups shrink to fit. The power per cell and the pulse are what a response
     * means, so a limit under either is refused.
     */
    static Protocol tightened(Protocol protocol, DoseLimits today, String source, Consumer<String> note) {

        DoseLimits both = protocol.limits().stricterWith(today);
        String shown = "The " + source + "'s limits are " + protocol.limits() + ". Today's are " + today + ".";
        double mostMilliwatts = Math.min(
                both.totalMilliwatts(),
                both.averageMilliwatts()
                        * protocol.trialMillis()
                        / protocol.train().litMillis());
        int groupSize = (int) Math.max(1, Math.min(protocol.groupSize(), mostMilliwatts / protocol.cellMilliwatts()));
        try {
            Protocol within =
                    protocol.toBuilder().limits(both).groupSize(groupSize).build();
            if (!today.toString().equals(protocol.limits().toString())) {
                note.accept(shown + " The stricter of each applies"
                        + (groupSize < protocol.groupSize() ? ", so groups shrink to " + groupSize + "." : "."));
            }
            return within;
        } catch (BadInputException refusal) {
            throw new BadInputException(
                    shown + " Its trials do not fit the stricter of each, so start a new run. " + refusal.getMessage(),
                    refusal);
        }
    }

    /** The cells in a field of the camera's size, without the other planes' ROIs. */
    public static Segmentation onCamera(Segmentation given, float @Nullable [] image, CameraGeometry camera) {
        int width = camera.widthPixels();
        int height = camera.heightPixels();
        require(
                Math.min(width, height) >= SMALLEST_SIDE_PIXELS,
                "The frames are too small to register: " + camera + ".");
        require(given.cells().size() >= 2, "A run needs at least two cells. Load more ROIs.");
        FieldOfView field = given.field().hasSize() ? given.field() : FieldOfView.of(width, height);
        require(
                field.widthPixels() == width
                        && field.heightPixels() == height
                        && (image == null || image.length == width * height),
                "The cells were found in images of another size than the camera's " + width + " x " + height
                        + " pixels. Restore the camera's ROI and binning, or segment a new recording.");
        int plane = given.cells().get(0).plane();
        for (Roi roi : given.cells().asList()) {
            require(roi.plane() == plane, "The cells lie in several planes, but a run images one. Load one plane.");
            require(
                    isInside(roi, width, height),
                    "ROI " + roi.number() + " has no pixels, or some outside the camera's " + width + " x " + height
                            + ". Use ROIs that were drawn on images of this size.");
        }
        Rois others = new Rois(given.others().asList().stream()
                .filter(roi -> roi.plane() == plane && isInside(roi, width, height))
                .collect(Collectors.toList()));
        return new Segmentation(
                given.cells(),
                others,
                Collections.emptyMap(),
                image == null ? field : field.withMeanImage(plane, image));
    }

    private static boolean isInside(Roi roi, int width, int height) {
        return roi.pixelCount() > 0
                && IntStream.range(0, roi.pixelCount())
                        .allMatch(pixel -> roi.pixelX(pixel) >= 0
                                && roi.pixelX(pixel) < width
                                && roi.pixelY(pixel) >= 0
                                && roi.pixelY(pixel) < height);
    }
}
