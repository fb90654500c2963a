package org.activestim.fiji.workbench;

import java.io.File;
import java.nio.file.Path;
import java.util.Map;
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

    /** Results only name an input that lay far away. One of these keys that ends in that name is taken to be it. */
    FinishedFit recognisingInputsOf(Answers now) {
        Answers known = keys;
        for (Map.Entry<String, String> used : result.settings().entrySet()) {
            String name = used.getValue().replaceFirst("^\\.\\.\\./", "/");
            if (!name.equals(used.getValue())
                    && now.text(used.getKey()).replace(File.separatorChar, '/').endsWith(name)) {
                known = known.with(used.getKey(), now.text(used.getKey()));
            }
        }
        return known.texts().equals(keys.texts()) ? this : new FinishedFit(folder, known);
    }
}
