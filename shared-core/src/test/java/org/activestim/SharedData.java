package org.activestim;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** Real files from other labs, which live beside the project and never in it. */
public final class SharedData {
    private SharedData() {}

    /** The named file or folder; the calling test reports itself skipped where it is absent. */
    public static Path resolve(String name) {
        Path path = Path.of(System.getProperty("activestim.root", ".."), "..", "shared", "data", name)
                .normalize();
        assumeTrue(Files.exists(path), "needs ../shared/data/" + name);
        return path;
    }
}
