package org.activestim.mm.session;

import java.nio.file.Files;
import java.nio.file.Path;
import org.activestim.formats.FileErrors;
import org.activestim.holography.Calibration;
import org.activestim.holography.CalibrationFile;

/** Where one run keeps its files. A resumed run adds a part, numbered from 1, and replaces only the results. */
final class RunFolder {
    private final Path folder;
    private final int part;

    RunFolder(Path folder) {
        this.folder = folder.toAbsolutePath();
        int free = 1;
        while (Files.exists(calibration(free))) {
            free++;
        }
        part = free;
    }

    Path journal() {
        return folder.resolve("run.journal");
    }

    Path frames() {
        return folder.resolve("frames-" + part);
    }

    Path stimulationLog() {
        return folder.resolve("stimlog-" + part + ".csv");
    }

    Path results() {
        return folder.resolve("results");
    }

    /** Makes the folder, and keeps a copy of the calibration that this part uses. */
    void begin(Calibration calibration) {
        FileErrors.write(folder, () -> Files.createDirectories(folder));
        CalibrationFile.write(calibration, calibration(part));
    }

    private Path calibration(int number) {
        return folder.resolve("calibration-" + number + ".json");
    }
}
