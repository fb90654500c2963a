package org.activestim.loop;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.activestim.loop.BenchRig.Light;

/** Judges the light that a rig saw, by brute force and with none of the guard's arithmetic. */
final class Doses {
    private Doses() {}

    static void assertWithin(DoseLimits limits, List<Light> lights, String context) {
        long windowNanos = Math.round(limits.averagingSeconds() * 1e9);
        for (Light light : lights) {
            assertThat(light.milliwatts()).as(context).isLessThanOrEqualTo(limits.totalMilliwatts() + 1e-6);
            assertThat(light.millis()).as(context).isLessThanOrEqualTo(limits.pulseMillis());
            // The fullest window starts as a pulse starts, or ends as one ends.
            for (long from : new long[] {light.startNanos(), light.endNanos() - windowNanos}) {
                double milliwattNanos = 0;
                for (Light other : lights) {
                    long overlap = Math.min(other.endNanos(), from + windowNanos) - Math.max(other.startNanos(), from);
                    milliwattNanos += other.milliwatts() * Math.max(0, overlap);
                }
                assertThat(milliwattNanos / windowNanos)
                        .as(context)
                        .isLessThanOrEqualTo(limits.averageMilliwatts() + 1e-6);
            }
        }
    }
}
