package org.activestim.fiji.shell;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WindowsArgumentsTest {
    @Test
    void aBackslashBeforeAQuoteEndsThePathAndNotTheQuoting() {
        assertThat(WindowsArguments.split(" fit --suite2p \"C:\\mouse 7\\\"  --out=\"D:\\a b\" \"\" \"open end"))
                .containsExactly("fit", "--suite2p", "C:\\mouse 7\\", "--out=D:\\a b", "", "open end");
    }

    @Test
    void wildcardsMatchFilesAsTheyDoInJavasOwnArguments(@TempDir Path folder) throws IOException {
        for (String name : List.of("b.npz", "a.NPZ", "a.csv")) {
            Files.createFile(folder.resolve(name));
        }
        String start = folder + File.separator;
        assertThat(WindowsArguments.split(start + "*.npz " + start + "?.txt"))
                .containsExactly(start + "a.NPZ", start + "b.npz", start + "?.txt");
    }
}
