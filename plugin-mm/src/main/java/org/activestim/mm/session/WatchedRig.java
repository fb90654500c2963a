package org.activestim.mm.session;

import java.util.List;
import org.activestim.holography.PowerCurve;
import org.activestim.loop.Frame;
import org.activestim.loop.Rig;
import org.activestim.recording.CameraGeometry;
import org.jspecify.annotations.Nullable;

/**
 * Notes what a job tells the gate and the power, and reads of them. The window shows that instead of asking the devices
 * itself, which would take their adapter's lock and could hold up the end of a pulse.
 */
final class WatchedRig implements Rig {
    /** A pulse stays on show for this much real time, or the eye would miss it. */
    private static final long AFTERGLOW_NANOS = 120_000_000;

    private final Rig rig;
    private final @Nullable PowerCurve curve;
    private volatile Beam.Gate gate = Beam.Gate.UNKNOWN;
    private volatile double setting = Double.NaN;
    private volatile double litSetting = Double.NaN;
    private volatile long closedNanos = System.nanoTime() - AFTERGLOW_NANOS;

    WatchedRig(Rig rig, @Nullable PowerCurve curve) {
        this.rig = rig;
        this.curve = curve;
    }

    Beam beam() {
        return gate == Beam.Gate.CLOSED && System.nanoTime() - closedNanos < AFTERGLOW_NANOS
                ? new Beam(Beam.Gate.OPEN, litSetting, curve)
                : new Beam(gate, setting, curve);
    }

    @Override
    public void setPower(double value) {
        rig.setPower(value);
        setting = value;
    }

    @Override
    public double powerSetting() {
        double reading = rig.powerSetting();
        if (!Double.isNaN(reading)) {
            setting = reading;
        }
        return reading;
    }

    /** It counts as open from the order, and as closed only once it reads so. */
    @Override
    public void setGate(boolean open) {
        if (open) {
            gate = Beam.Gate.OPEN;
        }
        rig.setGate(open);
    }

    @Override
    public void startPulse(double millis) {
        gate = Beam.Gate.OPEN;
        rig.startPulse(millis);
    }

    @Override
    public boolean isGateOpen() {
        boolean open = rig.isGateOpen();
        if (!open && gate == Beam.Gate.OPEN) {
            litSetting = setting;
            closedNanos = System.nanoTime();
        }
        gate = open ? Beam.Gate.OPEN : Beam.Gate.CLOSED;
        return open;
    }

    @Override
    public CameraGeometry camera() {
        return rig.camera();
    }

    @Override
    public int panelWidthPixels() {
        return rig.panelWidthPixels();
    }

    @Override
    public int panelHeightPixels() {
        return rig.panelHeightPixels();
    }

    @Override
    public void startFrames() {
        rig.startFrames();
    }

    @Override
    public @Nullable Frame nextFrame(long deadlineNanos) throws InterruptedException {
        return rig.nextFrame(deadlineNanos);
    }

    @Override
    public void stopFrames() {
        rig.stopFrames();
    }

    @Override
    public void showMask(byte[] mask) {
        rig.showMask(mask);
    }

    @Override
    public List<String> warnings() {
        return rig.warnings();
    }

    @Override
    public boolean timesPulses() {
        return rig.timesPulses();
    }

    @Override
    public boolean hasTrialTrigger() {
        return rig.hasTrialTrigger();
    }

    @Override
    public long trialTriggerCount() {
        return rig.trialTriggerCount();
    }

    @Override
    public void centreGalvo() {
        rig.centreGalvo();
    }

    @Override
    public void trigger() {
        rig.trigger();
    }
}
