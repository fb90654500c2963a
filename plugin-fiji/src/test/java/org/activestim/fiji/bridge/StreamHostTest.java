package org.activestim.fiji.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicLong;
import org.activestim.task.BadInputException;
import org.junit.jupiter.api.Test;

class StreamHostTest {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final ByteArrayOutputStream err = new ByteArrayOutputStream();
    private final AtomicLong nanos = new AtomicLong();
    private final StreamHost host = new StreamHost(
            new PrintStream(out, true, StandardCharsets.UTF_8),
            new PrintStream(err, true, StandardCharsets.UTF_8),
            nanos::get);

    @Test
    void aBusyJobWritesAFewLinesAndNoneAmongItsResults() {
        for (int step = 0; step < 1000; step++) {
            host.step("Fitting", step / 1000.0);
            nanos.addAndGet(10_000_000);
        }
        host.warn("Few trials.");
        host.print("Done");
        assertThat(err.toString(StandardCharsets.UTF_8).lines())
                .containsExactly("Fitting", "Fitting (50%)", "Warning: Few trials.");
        assertThat(out.toString(StandardCharsets.UTF_8).lines()).containsExactly("Done");
    }

    @Test
    void cancellingStopsTheNextStep() {
        host.cancel();
        assertThatThrownBy(() -> host.step("Fitting", 0)).isInstanceOf(CancellationException.class);
    }

    @Test
    void whatTheUserCanFixIsToldFromOurOwnFaults() {
        assertThat(Failures.advice(new CompletionException(new BadInputException("Fix it."))))
                .contains("Fix it.");
        assertThat(Failures.advice(new UncheckedIOException(new IOException("No space left")))
                        .orElseThrow())
                .contains("No space left");
        assertThat(Failures.advice(new OutOfMemoryError()).orElseThrow()).contains("ACTIVESTIM_MEMORY");
        assertThat(Failures.advice(new IllegalStateException("ours"))).isEmpty();
    }
}
