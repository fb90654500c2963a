package org.activestim.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SharedPathsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /home/ann/mouse 7/log.csv: line 3 has dF/F          | .../mouse 7/log.csv: line 3 has dF/F
            /home/ann/log.csv and /home/ann/b/log.csv differ     | .../log.csv and .../b/log.csv differ
            in C:\\Users\\Lee, Ann\\m7\\suite2p\\plane0.         | in .../m7/suite2p/plane0.
            (\\\\server\\ann\\data\\m7\\a.npz)                   | (.../m7/a.npz)
            [/Users/ann/a.gpl, /Users/ann/b.xml]                 | [.../a.gpl, .../b.xml]
            """)
    void anAbsolutePathLosesAllButItsLastNames(String text, String shortened) {
        assertThat(SharedPaths.shortenedIn(text)).isEqualTo(shortened);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.2 +/- 0.1 dF/F", "F / noise and/or dF/F", "http://127.0.0.1:80/a/next", "../m7/suite2p"})
    void otherTextIsLeftAlone(String text) {
        assertThat(SharedPaths.shortenedIn(text)).isEqualTo(text);
    }

    private static String seen(String folder, String... inputs) {
        String setting =
                SharedPaths.setting(List.of(inputs).stream().map(Path::of).toList());
        return SharedPaths.seenFrom(Path.of(folder), Map.of("key", setting)).get("key");
    }

    @Test
    void aNearInputCanBeFoundFromTheResultsAndAFarOneIsOnlyNamed() {
        assertThat(seen("/home/ann/m7/fit", "/home/ann/m7/suite2p", "/home/ann/logs/7.csv", "/home/ann/m7/fit"))
                .isEqualTo("../suite2p; ../../logs/7.csv; .");
        assertThat(seen("/home/bob/fit", "/home/ann/7.csv")).isEqualTo(".../7.csv");
        assertThat(seen("/tmp/fit", "/data/ann/m7/log.csv")).isEqualTo(".../m7/log.csv");
    }
}
