package org.activestim.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** How a process ended, and what it wrote. */
public record Outcome(int status, String out, String err) {
    /** Only a process that hangs gets near this, however busy the machine. */
    private static final long TIME_LIMIT_MINUTES = 10;

    /** Runs the process to its end. */
    public static Outcome of(ProcessBuilder builder) {
        try {
            Path out = Files.createTempFile("activestim", ".out");
            Path err = Files.createTempFile("activestim", ".err");
            Process process = builder.redirectOutput(out.toFile())
                    .redirectError(err.toFile())
                    .start();
            try {
                boolean ended = process.waitFor(TIME_LIMIT_MINUTES, TimeUnit.MINUTES);
                assertThat(ended)
                        .as("%s ends; it wrote%n%s%s", builder.command(), text(out), text(err))
                        .isTrue();
                return new Outcome(process.exitValue(), text(out), text(err));
            } finally {
                process.destroyForcibly().waitFor();
                Files.delete(out);
                Files.delete(err);
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(interrupted);
        }
    }

    /** Fails the test, with all that was written, unless the status is 0. */
    public Outcome succeeded() {
        assertThat(status).as("exit status, after%n%s%s", out, err).isZero();
        return this;
    }

    private static String text(Path file) throws IOException {
        return new String(Files.readAllBytes(file), StandardCharsets.UTF_8).replace("\r\n", "\n");
    }
}
