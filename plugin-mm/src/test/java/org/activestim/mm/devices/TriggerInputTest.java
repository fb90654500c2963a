package org.activestim.mm.devices;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import org.activestim.loop.Clock;
import org.activestim.loop.Rig;
import org.activestim.loop.SimulatedClock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TriggerInputTest {
    private final Clock clock = new SimulatedClock();
    private final FakeCore core = new FakeCore(clock);

    private Rig rig(String device, String property, String active) {
        return new CoreRig(
                core, FakeCore.devices().trialTrigger(device, property, active).build(), clock, () -> false);
    }

    @ParameterizedTest
    @CsvSource({
        "1, 0 1 1 1 0 0 1, 2",
        "1, 1 1 1, 0",
        "1, 0.0000 1.0000 2.0000, 1",
        "high, Low High Low, 1",
        "'', 7 7 8 9 9, 2"
    })
    void countsEachTurnToTheActiveValue(String active, String readings, long triggers) {
        core.load("Input", "Line", "0");
        Rig rig = rig("Input", "Line", active);

        assertThat(Arrays.stream(readings.split(" "))
                        .map(value -> {
                            core.load("Input", "Line", value);
                            return rig.trialTriggerCount();
                        })
                        .toList())
                .last()
                .isEqualTo(triggers);
        assertThat(core.orders).isEmpty();
    }

    @Test
    void anInputThatIsMissingOrIsThePowerIsRefused() {
        assertThatThrownBy(() -> rig("Input", "Line", "1")).hasMessageContaining("'Line' of 'Input'");
        assertThatThrownBy(() -> rig("Pockels", "Volts", "1")).hasMessageContaining("sets the power");
    }
}
