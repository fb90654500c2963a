package org.activestim.mm.session;

import org.activestim.holography.PowerCurve;
import org.activestim.loop.safety.PowerScale;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/** What was last known of the stimulation light, for display. */
@Internal
public final class Beam {
    /** What the gate last read, or was told if that was to open. */
    public enum Gate {
        UNKNOWN,
        CLOSED,
        OPEN
    }

    public static final Beam UNKNOWN = new Beam(Gate.UNKNOWN, Double.NaN, null);

    /** The virtual rig between jobs. */
    public static final Beam AT_REST = new Beam(Gate.CLOSED, 0, 0, true);

    public final Gate gate;
    /** In the power control's own units; NaN if it is not known. */
    public final double setting;
    /** NaN without a calibration that covers the setting. */
    public final double milliwatts;
    /** Whether the setting is known to be the darkest. */
    public final boolean isDown;

    private Beam(Gate gate, double setting, double milliwatts, boolean isDown) {
        this.gate = gate;
        this.setting = setting;
        this.milliwatts = milliwatts;
        this.isDown = isDown;
    }

    public Beam(Gate gate, double setting, @Nullable PowerCurve curve) {
        this.gate = gate;
        this.setting = setting;
        boolean known = !Double.isNaN(setting);
        isDown = curve != null && known && new PowerScale(curve).isDark(setting);
        milliwatts =
                curve == null || !known ? Double.NaN : isDown ? curve.minMilliwatts() : curve.milliwattsAt(setting);
    }
}
