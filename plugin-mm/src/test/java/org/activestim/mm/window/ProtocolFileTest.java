package org.activestim.mm.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonParser;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProtocolFileTest {
    @TempDir
    Path folder;

    /** No setting in it is at its default. */
    private static Path sample() throws Exception {
        return Path.of(ProtocolFileTest.class.getResource("protocol-1.json").toURI());
    }

    @Test
    void everySettingPassesThroughTheFieldsAndIsSavedAsItWas() throws Exception {
        Map<Setting, String> texts = ProtocolFile.texts(ProtocolFile.read(sample(), false));
        texts.put(Setting.TARGET_ROIS, "3, 7");
        ProtocolFile.write(new FieldValues(false, texts), folder.resolve("again.json"));

        assertThat(JsonParser.parseString(Files.readString(folder.resolve("again.json"))))
                .isEqualTo(JsonParser.parseString(Files.readString(sample())));
    }

    @Test
    void aProtocolFromPracticeNeverDrivesARealLaser() {
        Path file = folder.resolve("practice.json");
        ProtocolFile.write(new FieldValues(true, Map.of()), file);

        assertThat(ProtocolFile.read(file, true).cellMilliwatts()).isEqualTo(5);
        assertThatThrownBy(() -> ProtocolFile.read(file, false)).hasMessageContaining("virtual rig");
    }

    @Test
    void whatAScriptSavedWithTheFirstVersionOpens() throws Exception {
        Path file = Files.writeString(folder.resolve("old.json"), """
        {"version": 1, "cellMilliwatts": 4.5, "targetRois": [3, 8], "limits": {"cellMilliwatts": 6,
         "totalMilliwatts": 200, "averageMilliwatts": 50, "pulseMillis": 200, "restSeconds": 1}}""");

        assertThat(ProtocolFile.texts(ProtocolFile.read(file, false)))
                .containsEntry(Setting.CELL_MILLIWATTS, "4.5")
                .containsEntry(Setting.PULSE_COUNT, "1")
                .containsEntry(Setting.TARGET_ROIS, "3, 8")
                .doesNotContainKey(Setting.SENDER_ROIS);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "\"version\": 1|\"version\": 2|newer",
                "activestim-protocol|activestim-calibration|activestim-protocol",
                "pulseCount|pulsecount|is not a setting",
                "4.125|41.25|over its limit"
            })
    void aFileThatIsWrongIsRefusedByName(String right, String wrong, String words) throws Exception {
        Path file = Files.writeString(
                folder.resolve("edited.json"), Files.readString(sample()).replace(right, wrong));

        assertThatThrownBy(() -> ProtocolFile.read(file, false))
                .hasMessageContaining("edited.json")
                .hasMessageContaining(words);
    }
}
