package org.activestim.mm.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.activestim.loop.Clock;
import org.activestim.loop.DoseLimits;
import org.activestim.loop.Protocol;
import org.activestim.mm.FakeStudio;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is typed, and what is kept of it. */
class RememberedTest {
    private final FakeStudio studio = new FakeStudio(Clock.SYSTEM);
    private final StoredSettings remembered = new StoredSettings(studio);
    private final List<String> warnings = new ArrayList<>();

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void opensEachVersion(int version) throws Exception {
        try (InputStream sample = getClass().getResourceAsStream("settings-" + version + ".json")) {
            studio.profile.put("microscope", new String(sample.readAllBytes(), StandardCharsets.UTF_8));
        }
        FieldValues answers = remembered.load(false, warnings::add);
        assertThat(warnings).isEmpty();
        assertThat(Choices.devices(answers).powerControl()).isEqualTo("Pockels-Voltage");
        assertThat(Choices.protocol(answers).limits().restSeconds()).isEqualTo(1.5);
        assertThat(Choices.protocol(answers).shams()).isEqualTo(version >= 2);
        assertThat(Choices.protocol(answers).pulseCount()).isEqualTo(version == 3 ? 5 : 1);
        assertThat(Choices.protocol(answers).triggered()).isEqualTo(version == 3);
        assertThat(Choices.protocol(answers).pausesWithoutResponse()).isTrue();
    }

    @Test
    void aSlideHasItsOwnLimitsOrElseTheAnimals() {
        Map<Setting, String> texts = new HashMap<>(
                Map.of(Setting.LIMIT_CELL, "3", Setting.LIMIT_TOTAL, "20", Setting.SLIDE_LIMIT_TOTAL, "90"));
        assertThatThrownBy(() -> Choices.slideLimits(new FieldValues(false, texts)))
                .hasMessageContaining("Longest pulse on the slide");
        texts.put(Setting.LIMIT_PULSE, "200");

        assertThat(Choices.slideLimits(new FieldValues(false, texts)))
                .extracting(DoseLimits::cellMilliwatts, DoseLimits::totalMilliwatts, DoseLimits::pulseMillis)
                .containsExactly(3.0, 90.0, 200.0);
    }

    @Test
    void listsOfRoisTakeRangesThatSpanOtherRois() {
        FieldValues answers = new FieldValues(true, Map.of(Setting.TARGET_ROIS, "3; 20-45"));
        Rois cells = new Rois(IntStream.of(3, 7, 21, 40, 46)
                .mapToObj(number -> Roi.at(number, 0, 0, 0))
                .toList());

        assertThat(Choices.protocol(answers).targetRois()).hasSize(27);
        assertThat(Choices.protocol(answers, cells).targetRois()).containsExactly(3, 21, 40);
        assertThatThrownBy(() -> Choices.protocol(new FieldValues(true, Map.of(Setting.SENDER_ROIS, "5")), cells))
                .hasMessageContaining("Focus on outputs");
    }

    @Test
    void aListOfPowersTakesDecimalCommas() {
        assertThat(new FieldValues(true, Map.of(Setting.SERIES_MILLIWATTS, "1; 2,5 4, 6.5"))
                        .numbers(Setting.SERIES_MILLIWATTS))
                .containsExactly(1, 2.5, 4, 6.5);
        assertThatThrownBy(() -> new FieldValues(true, Map.of(Setting.SERIES_MILLIWATTS, "1,2,3"))
                        .numbers(Setting.SERIES_MILLIWATTS))
                .hasMessageContaining("must be a number");
    }

    @Test
    void keepsTextAsTyped() {
        String folder = "D:\\souris \"\u00e9\" 7";
        remembered.save(new FieldValues(false, Map.of(Setting.FOLDER, folder, Setting.PULSE_MILLIS, "half-typed")));
        FieldValues answers = remembered.load(false, warnings::add);
        assertThat(answers.text(Setting.FOLDER)).isEqualTo(folder);
        assertThat(answers.text(Setting.PULSE_MILLIS)).isEqualTo("half-typed");
    }

    @Test
    void practiceNeverLendsItsPowersToARealLaser() {
        FieldValues practice = remembered.load(true, warnings::add);
        Protocol protocol = Choices.protocol(practice);
        assertThat(protocol.cellMilliwatts()).isPositive();
        remembered.save(practice);
        assertThat(remembered.wasPractising()).isTrue();
        assertThatThrownBy(() -> Choices.protocol(remembered.load(false, warnings::add)))
                .hasMessage("Fill in 'Most power per cell (mW)'.");
    }

    @Test
    void refusesANewerVersionAndLeavesItAlone() {
        String newer = "{\"format\":\"activestim-window\",\"version\":4,\"fields\":{\"limit_cell\":\"900\"}}";
        studio.profile.put("microscope", newer);
        FieldValues answers = remembered.load(false, warnings::add);
        assertThat(answers.has(Setting.LIMIT_CELL)).isFalse();
        assertThat(warnings).singleElement().asString().contains("newer");
        remembered.save(answers);
        assertThat(studio.profile).containsEntry("microscope", newer);
    }

    @Test
    void startsAfreshAfterDamage() {
        studio.profile.put("microscope", "{\"format\":");
        remembered.save(remembered.load(false, warnings::add));
        remembered.load(false, warnings::add);
        assertThat(warnings).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"4.5|4.5", "4,5|4.5", "0,125|0.125", "-2|-2", ".5|0.5", "1000|1000"})
    void readsNumbersAsPeopleTypeThem(String typed, double value) {
        assertThat(FieldValues.parse(" " + typed + " ", "Power")).isEqualTo(value);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1,000", "5 mW", "5d", "NaN", "Infinity", "1.2.3", "0x10"})
    void refusesANumberThatCouldBeMisread(String typed) {
        assertThatThrownBy(() -> FieldValues.parse(typed, "Power")).hasMessageStartingWith("Power");
    }
}
