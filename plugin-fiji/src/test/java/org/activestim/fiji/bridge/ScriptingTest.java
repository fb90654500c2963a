package org.activestim.fiji.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import org.activestim.task.BadInputException;
import org.junit.jupiter.api.Test;
import org.scijava.Context;
import org.scijava.command.CommandService;
import org.scijava.prefs.PrefService;

class ScriptingTest {
    @Test
    void commandServiceRunsAnOperationAndNothingCarriesOverToTheNextRun() throws Exception {
        Context context = new Context(CommandService.class, PrefService.class);
        try {
            CommandService commands = context.service(CommandService.class);
            Object first = commands.run(Sample.class, true, "out", new File("o"), "rank", 7, "shift", 2.0)
                    .get()
                    .getCommand();
            Object second =
                    commands.run(Sample.class, true, "out", new File("o")).get().getCommand();
            assertThat(first).hasToString("[] 7 null 2.0 1 bayes null true o false");
            assertThat(second).hasToString("[] 3 null null 1 bayes null true o false");
        } finally {
            context.service(PrefService.class).clear(Sample.class);
            context.dispose();
        }
    }

    @Test
    void aScriptsValuesAreHeldToTheSameBounds() {
        Sample sample = new Sample();
        sample.rank = 0;
        assertThatThrownBy(sample::run).isInstanceOf(BadInputException.class).hasMessageContaining("from 1 to 50");
    }
}
