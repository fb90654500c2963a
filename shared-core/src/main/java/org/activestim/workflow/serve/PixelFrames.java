package org.activestim.workflow.serve;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.activestim.linalg.Indices;
import org.activestim.loop.imaging.FloatImage;
import org.activestim.loop.imaging.SegmentedImage;
import org.activestim.loop.imaging.Shift;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.recording.Segmentation;
import org.activestim.response.pixels.MaskRule;
import org.activestim.response.pixels.TraceExtractor;
import org.activestim.task.BadInputException;

/** Turns a rig's signed 16-bit images into traces, each plane registered to the image in which it was segmented. */
final class PixelFrames {
    private final Segmentation cells;
    private final List<Plane> planes = new ArrayList<>();

    /** The traces of some frames, and how the frames lay. */
    static final class Extracted {
        /** For each frame, the cells and then their neuropil. */
        final float[][] rows;

        /** Of each image that was recognised, in order. */
        final List<Shift> shifts = new ArrayList<>();

        int unrecognised;

        private Extracted(float[][] rows) {
            this.rows = rows;
        }
    }

    /** Refuses cells that lack their pixels or their image. */
    PixelFrames(Segmentation cells) {
        this.cells = cells;
        try {
            cells.cells().asList().stream().map(Roi::plane).distinct().forEach(number -> planes.add(new Plane(number)));
        } catch (BadInputException unusable) {
            throw HttpRefusal.bad(unusable.getMessage() + " Or send traces.");
        }
    }

    /** The images in one frame: every plane up to the last that has a cell. */
    static int planeCount(Rois cells) {
        return 1 + cells.asList().stream().mapToInt(Roi::plane).max().orElse(0);
    }

    /** The pixels are little-endian, by frame, plane, row and column. Cells of an unrecognised image are missing. */
    Extracted extract(byte[] bytes, int frameCount) {
        int width = cells.field().widthPixels();
        int height = cells.field().heightPixels();
        int planeCount = planeCount(cells.cells());
        if (frameCount == 0 || bytes.length != (double) Short.BYTES * frameCount * planeCount * height * width) {
            throw HttpRefusal.bad("pixels has " + bytes.length + " bytes, which is not " + frameCount + " frames x "
                    + planeCount + " planes x " + height + " rows x " + width + " columns of 16 bits. Send one or more"
                    + " whole frames, of the size in which the cells were found.");
        }
        ShortBuffer pixels =
                ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer();
        Extracted extracted =
                new Extracted(new float[frameCount][2 * cells.cells().size()]);
        FloatImage image = new FloatImage(width, height);
        FloatImage onRois = new FloatImage(width, height);
        for (int frame = 0; frame < frameCount; frame++) {
            Arrays.fill(extracted.rows[frame], Float.NaN);
            for (Plane plane : planes) {
                int start = (frame * planeCount + plane.number) * width * height;
                for (int pixel = 0; pixel < image.values.length; pixel++) {
                    image.values[pixel] = pixels.get(start + pixel);
                }
                Optional<Shift> shift = plane.segmented.register(image, onRois);
                if (shift.isPresent()) {
                    extracted.shifts.add(shift.get());
                    plane.measure(onRois, extracted.rows[frame]);
                } else {
                    extracted.unrecognised++;
                }
            }
        }
        return extracted;
    }

    private final class Plane {
        final int number;
        final SegmentedImage segmented;
        private final int[] members;
        private final TraceExtractor extractor;

        Plane(int number) {
            this.number = number;
            FieldOfView field = cells.field();
            float[] mean = field.meanImage(number)
                    .orElseThrow(() -> new BadInputException("Plane " + number + " has no mean image to register"
                            + " frames to. Serve a suite2p folder that has one."));
            segmented = new SegmentedImage(new FloatImage(field.widthPixels(), field.heightPixels(), mean));
            members = Indices.where(
                    cells.cells().size(), cell -> cells.cells().get(cell).plane() == number);
            List<Roi> all = Stream.concat(cells.cells().asList().stream(), cells.others().asList().stream())
                    .filter(roi -> roi.plane() == number)
                    .collect(Collectors.toList());
            extractor = new TraceExtractor(
                    cells.cells().select(members), all, field.widthPixels(), field.heightPixels(), MaskRule.DEFAULT);
        }

        void measure(FloatImage onRois, float[] row) {
            float[] fluorescence = new float[members.length];
            float[] neuropil = new float[members.length];
            extractor.extract(onRois.values, fluorescence, neuropil);
            for (int member = 0; member < members.length; member++) {
                row[members[member]] = fluorescence[member];
                row[row.length / 2 + members[member]] = neuropil[member];
            }
        }
    }
}
