package org.activestim.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The launcher in a bare checkout, whose Maven only copies the packaged jar and counts its calls. */
@DisabledOnOs(OS.WINDOWS)
class LauncherIT {
    private static final FileTime LONG_AGO = FileTime.from(Instant.parse("2020-01-01T00:00:00Z"));

    @TempDir
    Path temporary;

    private Path checkout;

    @BeforeEach
    void checkOut() throws IOException {
        checkout = temporary.resolve(Packaged.AWKWARD_NAME);
        for (String module : List.of("shared-core", "plugin-fiji")) {
            Files.setLastModifiedTime(Files.createDirectories(checkout.resolve(module + "/src/main")), LONG_AGO);
            Files.setLastModifiedTime(Files.createFile(checkout.resolve(module + "/pom.xml")), LONG_AGO);
        }
        Files.setLastModifiedTime(Files.createFile(checkout.resolve("pom.xml")), LONG_AGO);
        Files.copy(
                Packaged.root().resolve("activestim"),
                checkout.resolve("activestim"),
                StandardCopyOption.COPY_ATTRIBUTES);
        Path maven = Files.createDirectory(temporary.resolve("bin")).resolve("mvn");
        Files.writeString(maven, """
                #!/bin/sh
                echo chatter; echo called >>calls
                mkdir -p plugin-fiji/target && cp "$JAR" plugin-fiji/target/ && ln -sfn "$LIBRARIES" plugin-fiji/target/lib
                [ ! -e broken ]
                """);
        assertThat(maven.toFile().setExecutable(true)).isTrue();
        Files.createSymbolicLink(temporary.resolve("bin/link"), checkout.resolve("activestim"));
    }

    private Outcome launch(Map<String, String> environment, String... words) {
        List<String> command =
                new ArrayList<>(List.of(temporary.resolve("bin/link").toString()));
        command.addAll(List.of(words));
        ProcessBuilder builder = new ProcessBuilder(command).directory(temporary.toFile());
        builder.environment()
                .putAll(Map.of(
                        "PATH", temporary.resolve("bin") + File.pathSeparator + System.getenv("PATH"),
                        "JAVA_HOME", System.getProperty("java.home"),
                        "LC_ALL", "C",
                        "JAR", Packaged.jar().toString(),
                        "LIBRARIES", Packaged.libraries().toString()));
        builder.environment().putAll(environment);
        return Outcome.of(builder);
    }

    @Test
    void jobsThatStartTogetherBuildOnceAndLaterOnesNotAtAll() throws IOException {
        Path deadJobsLock = Files.createDirectories(checkout.resolve("target/launcher/lock"));
        Files.setLastModifiedTime(deadJobsLock, LONG_AGO);
        List<CompletableFuture<Outcome>> jobs = Stream.generate(() -> CompletableFuture.supplyAsync(
                        () -> launch(Map.of(), "--version"), job -> new Thread(job).start()))
                .limit(3)
                .toList();
        jobs.forEach(job -> assertThat(job.join().succeeded().out()).matches("ActiveStim \\d\\S+\\n"));

        Outcome refusal = launch(
                Map.of("ACTIVESTIM_MEMORY", "200m"), "fit", "--trials", Packaged.AWKWARD_NAME + ".npz", "--out", "fit");
        assertThat(refusal.status()).isEqualTo(2);
        assertThat(refusal.out()).isEmpty();
        assertThat(refusal.err()).contains(Packaged.AWKWARD_NAME + ".npz").doesNotContain("\tat ");
        assertThat(Files.readAllLines(checkout.resolve("calls"))).hasSize(1);

        Files.createFile(checkout.resolve("shared-core/src/main/New.java"));
        Files.createFile(checkout.resolve("broken"));
        for (int attempt = 0; attempt < 2; attempt++) {
            Outcome failure = launch(Map.of(), "--version");
            assertThat(failure.status())
                    .as("a changed source is built, and a failed build is never run")
                    .isEqualTo(1);
            assertThat(failure.err()).contains("chatter", "the build failed");
        }
    }

    @Test
    void aMemorySizeWithoutAUnitIsRefused() {
        Outcome refusal = launch(Map.of("ACTIVESTIM_MEMORY", "8"), "help");
        assertThat(refusal.status()).isEqualTo(2);
        assertThat(refusal.err()).contains("such as 8g");
    }
}
