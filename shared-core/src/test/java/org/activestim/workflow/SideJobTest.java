package org.activestim.workflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.atomic.AtomicBoolean;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;
import org.junit.jupiter.api.Test;

class SideJobTest {
    @Test
    void aRefusalReachesTheCallerAsItself() {
        BadInputException refusal = new BadInputException("The disk is full.");
        try (SideJob<String> job = new SideJob<>(progress -> {
            throw refusal;
        })) {
            assertThatThrownBy(() -> job.await("Waiting", Progress.SILENT)).isSameAs(refusal);
        }
    }

    @Test
    void closingStopsEndlessWorkBeforeItReturns() {
        AtomicBoolean ended = new AtomicBoolean();
        new SideJob<String>(progress -> {
                    try {
                        while (true) {
                            progress.step("Spinning", 0);
                        }
                    } finally {
                        ended.set(true);
                    }
                })
                .close();
        assertThat(ended).isTrue();
    }
}
