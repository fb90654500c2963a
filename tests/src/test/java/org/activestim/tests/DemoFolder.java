package org.activestim.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.activestim.fiji.shell.Shell;
import org.activestim.formats.suite2p.Suite2p;
import org.activestim.recording.Recording;
import org.activestim.recording.Roi;
import org.activestim.task.Progress;

/** A small demo, with the registered movie that its traces would have come from. */
record DemoFolder(Path path) {
    static final int CELLS = 40;

    static DemoFolder in(Path parent) throws IOException {
        Path path = parent.resolve("demo " + Packaged.AWKWARD_NAME);
        PrintStream quiet = new PrintStream(OutputStream.nullOutputStream());
        String[] demo = {"demo", "--neurons", "" + CELLS, "--count", "150", "--repeats", "0", "--out", path.toString()};
        assertThat(Shell.run(quiet, quiet, demo)).isZero();
        film(Suite2p.open(path).recording(Progress.SILENT), path.resolve("suite2p/plane0/data.bin"));
        return new DemoFolder(path);
    }

    /** Also makes two sessions of the same recording, for the examples that work through folders. */
    Path copyTo(Path folder) throws IOException {
        copy(path, folder);
        for (String session : new String[] {"session 1", "session 2"}) {
            copy(path.resolve("suite2p"), folder.resolve(session).resolve("suite2p"));
            Files.copy(path.resolve("stimlog.csv"), folder.resolve(session).resolve("stimlog.csv"));
        }
        return folder;
    }

    private static void copy(Path from, Path to) throws IOException {
        try (Stream<Path> files = Files.walk(from)) {
            for (Path file : files.toList()) {
                Path target = to.resolve(from.relativize(file));
                if (Files.isDirectory(file)) {
                    Files.createDirectories(target);
                } else if (file.endsWith("data.bin")) {
                    Files.createLink(target, file); // it is large, and only ever read
                } else {
                    Files.copy(file, target);
                }
            }
        }
    }

    /** Each ROI is filled with its F, on a background of the mean neuropil. */
    private static void film(Recording recording, Path file) throws IOException {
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
        }
    }
}
