package org.activestim.workflow.stacks;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.activestim.formats.FileErrors;
import org.activestim.formats.Limits;
import org.activestim.formats.suite2p.Suite2p;
import org.activestim.formats.suite2p.Suite2pPlane;
import org.activestim.response.pixels.Movie;
import org.activestim.task.BadInputException;

/** Suite2p's {@code data.bin} of each plane that has cells. No file stays open, so Windows can still move them. */
public final class RegisteredMovie implements Movie {
    private final List<Path> files = new ArrayList<>();
    private final int width;
    private final int height;
    private final int frameCount;

    public RegisteredMovie(Suite2p suite2p) {
        List<Suite2pPlane> planes = Planes.inUse(suite2p);
        width = planes.get(0).widthPixels();
        height = planes.get(0).heightPixels();
        int shortest = Integer.MAX_VALUE;
        for (Suite2pPlane plane : planes) {
            Path file = plane.registeredMovie()
                    .orElseThrow(() -> BadInputException.in(
                            plane.folder(),
                            "has no registered movie (data.bin). Copy it there, or run Suite2p with delete_bin off."));
            if (plane.widthPixels() == 0 || plane.heightPixels() == 0) {
                throw BadInputException.in(
                        file, "has an unknown image size. Copy Suite2p's ops.npy or db.npy beside it.");
            }
            if (plane.widthPixels() != width || plane.heightPixels() != height) {
                throw BadInputException.in(
                        file, "differs in size from " + files.get(0) + ". Choose one plane's folder.");
            }
            files.add(file);
            // Planes differ by a frame when the recording stopped within a volume.
            shortest = Math.min(shortest, framesIn(file, plane.frameCount()));
        }
        frameCount = shortest;
    }

    @Override
    public String name() {
        return files.get(0).toString();
    }

    @Override
    public int widthPixels() {
        return width;
    }

    @Override
    public int heightPixels() {
        return height;
    }

    @Override
    public int planeCount() {
        return files.size();
    }

    @Override
    public int frameCount() {
        return frameCount;
    }

    @Override
    public void read(int plane, int frame, float[] pixels) {
        byte[] bytes = new byte[Short.BYTES * width * height];
        try (RandomAccessFile file = new RandomAccessFile(files.get(plane).toFile(), "r")) {
            file.seek((long) frame * bytes.length);
            file.readFully(bytes);
        } catch (IOException failure) {
            throw FileErrors.reading(files.get(plane), failure);
        }
        for (int at = 0; at < pixels.length; at++) {
            pixels[at] = bytes[2 * at + 1] << 8 | (bytes[2 * at] & 0xff);
        }
    }

    private int framesIn(Path file, int notedFrames) {
        try {
            long frameBytes = (long) Short.BYTES * width * height;
            long bytes = Files.size(file);
            if (bytes == 0 || bytes % frameBytes != 0 || bytes / frameBytes < notedFrames) {
                throw BadInputException.in(
                        file,
                        "has " + bytes + " bytes, which is not " + (notedFrames > 0 ? notedFrames : "a whole number of")
                                + " frames of " + width + " x " + height + " pixels. It was cut short or belongs to"
                                + " another recording; copy it again.");
            }
            return Limits.FRAMES.check(file, bytes / frameBytes);
        } catch (IOException failure) {
            throw FileErrors.reading(file, failure);
        }
    }
}
