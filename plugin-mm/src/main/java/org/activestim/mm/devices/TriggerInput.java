package org.activestim.mm.devices;

import org.jspecify.annotations.Nullable;

/** Counts external triggers in a property that is polled: a digital line, or a counter. One thread uses it. */
final class TriggerInput {
    private final CoreCalls calls;
    private final DeviceProperty property;
    private final String active;
    private @Nullable String previous;
    private long count;

    /** With an empty {@code active} value, every change is a trigger. */
    TriggerInput(CoreCalls calls, DeviceProperty property, String active) {
        this.calls = calls;
        this.property = property;
        this.active = active;
    }

    /** A line that is active at the first look, or stays so, triggers nothing. */
    long count() {
        String now = calls.read(property).trim();
        if (previous != null && !isSame(now, previous) && (active.isEmpty() || isSame(now, active))) {
            count++;
        }
        previous = now;
        return count;
    }

    /** Micro-Manager writes a float's 1 as "1.0000". */
    private static boolean isSame(String one, String other) {
        try {
            return Double.compare(Double.parseDouble(one), Double.parseDouble(other)) == 0;
        } catch (NumberFormatException words) {
            return one.equalsIgnoreCase(other);
        }
    }
}
