package org.activestim.fiji.workbench;

import java.nio.file.Path;
import org.activestim.fiji.figures.OpenFit;
import org.activestim.fiji.figures.Scene;
import org.activestim.fiji.imagej.Answers;
import org.activestim.fiji.imagej.FitKeys;
import org.activestim.results.FitResult;
import org.activestim.results.ResultFolder;
import org.jspecify.annotations.Nullable;

/** A fit as its folder has it, with the keys that made it. */
final class FinishedFit {
    final Path folder;
    final FitResult result;
    final Scene scene;
    final Answers keys;

    /** From an earlier sitting: its results say which keys it had. */
    FinishedFit(Path folder) {
        this(folder, null);
    }

    FinishedFit(Path folder, @Nullable Answers given) {
        this.folder = folder.toAbsolutePath().normalize();
        result = ResultFolder.open(this.folder);
        scene = Scene.of(new OpenFit(result, this.folder));
        keys = given == null ? FitKeys.of(result, this.folder) : given;
    }

    /** Whether these keys would give another fit than this. */
    boolean differsFrom(Answers now) {
        return !keys.with("overwrite", "")
                .texts()
                .equals(now.with("overwrite", "").texts());
    }
}
