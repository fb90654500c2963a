package org.activestim.workflow.serve;

import org.activestim.recording.FieldOfView;
import org.activestim.task.BadInputException;
import org.activestim.task.Internal;
import org.activestim.workflow.design.DesignSettings;
import org.jspecify.annotations.Nullable;

/** What to serve, and where. */
@Internal
public final class ServeSettings {
    public static final String LOOPBACK = "127.0.0.1";

    private static final double SLOWEST_HERTZ = 0.1;
    private static final double FASTEST_HERTZ = 10_000;

    final DesignSettings design;
    final double frameRateHertz;

    @Nullable
    Double micronsPerPixel;

    @Nullable
    ServedLight light;

    int trialCount = Integer.MAX_VALUE;
    String host = LOOPBACK;
    int port;

    public ServeSettings(DesignSettings design, double frameRateHertz) {
        if (!(frameRateHertz >= SLOWEST_HERTZ && frameRateHertz <= FASTEST_HERTZ)) {
            throw new BadInputException("serve needs framerate: the frames a second, for each plane, that the rig's"
                    + " script will send. Give a rate from 0.1 to 10000.");
        }
        this.design = design;
        this.frameRateHertz = frameRateHertz;
    }

    /** Null leaves it to the recording. */
    public ServeSettings micronsPerPixel(@Nullable Double scale) {
        micronsPerPixel = FieldOfView.checkedScale(scale);
        return this;
    }

    /** No group is handed out once this many have been given. Null sets no end. */
    public ServeSettings trialCount(@Nullable Integer count) {
        trialCount = count == null ? Integer.MAX_VALUE : count;
        return this;
    }

    /** With it the dose is counted, and held against its limits. */
    public ServeSettings light(ServedLight value) {
        light = value;
        return this;
    }

    /** Port 0 is any free one. */
    public ServeSettings listen(String address, int portNumber) {
        host = address.trim().isEmpty() ? LOOPBACK : address.trim();
        port = portNumber;
        return this;
    }
}
