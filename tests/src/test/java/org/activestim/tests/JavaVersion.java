package org.activestim.tests;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;

/** The Javas that Fiji and Micro-Manager ship with. {@code .ci/with-javas} provides both. */
enum JavaVersion {
    JAVA_8,
    JAVA_21;

    /** The calling test reports itself skipped unless JAVA_8_HOME or JAVA_21_HOME names it. */
    Path home() {
        String home = System.getenv(name() + "_HOME");
        assumeTrue(home != null, name() + "_HOME does not name a Java");
        return Path.of(home);
    }

    String executable() {
        return home().resolve("bin/java").toString();
    }
}
