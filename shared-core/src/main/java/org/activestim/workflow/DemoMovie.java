package org.activestim.workflow;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.activestim.formats.FileErrors;
import org.activestim.recording.Recording;
import org.activestim.recording.Roi;
import org.activestim.task.Progress;

/** The registered movie that a simulated recording's traces would have come from, as Suite2p's {@code data.bin}. */
final class DemoMovie {
    private DemoMovie() {}

    /** Each ROI is filled with its F, on a background of the mean neuropil. */
    static void write(Recording recording, Path file, Progress progress) {
        int cells = recording.cellCount();
        int width = recording.field().widthPixels();
        float[][] inside =
                IntStream.range(0, cells).mapToObj(recording::fluorescence).toArray(float[][]::new);
        float[][] around =
                IntStream.range(0, cells).mapToObj(recording::neuropil).toArray(float[][]::new);
        ByteBuffer image = ByteBuffer.allocate(2 * width * recording.field().heightPixels())
                .order(ByteOrder.LITTLE_ENDIAN);
        try (OutputStream movie = Files.newOutputStream(file)) {
            for (int frame = 0; frame < recording.frameCount(); frame++) {
                progress.step("Writing the movie", (double) frame / recording.frameCount());
                float background = 0;
                for (float[] trace : around) {
                    background += trace[frame] / cells;
                }
                for (int at = 0; at < image.capacity(); at += 2) {
                    image.putShort(at, (short) Math.round(background));
                }
                for (int cell = 0; cell < cells; cell++) {
                    Roi roi = recording.rois().get(cell);
                    for (int pixel = 0; pixel < roi.pixelCount(); pixel++) {
                        image.putShort(2 * (roi.pixelY(pixel) * width + roi.pixelX(pixel)), (short)
                                Math.round(inside[cell][frame]));
                    }
                }
                movie.write(image.array());
            }
        } catch (IOException e) {
            throw FileErrors.writing(file, e);
        }
    }
}
