package org.activestim.task;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class WorkerTest {
    @Test
    void aRefusalReachesTheCallerAsItself() {
        BadInputException refusal = new BadInputException("The disk is full.");
        try (Worker worker = new Worker("test")) {
            Future<String> job = worker.start(progress -> {
                throw refusal;
            });
            assertThatThrownBy(() -> Worker.await(job, "Waiting", Progress.SILENT))
                    .isSameAs(refusal);
        }
    }

    @Test
    void stoppingEndsEndlessWorkBeforeItReturns() {
        AtomicBoolean ended = new AtomicBoolean();
        Worker worker = new Worker("test");
        worker.start(progress -> {
            try {
                while (true) {
                    progress.step("Spinning", 0);
                }
            } finally {
                ended.set(true);
            }
        });
        worker.stopAndWait();
        assertThat(ended).isTrue();
    }
}
