package org.activestim.mm.devices;

import java.awt.Rectangle;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.activestim.loop.Alarm;
import org.activestim.loop.Clock;
import org.activestim.loop.Frame;
import org.activestim.loop.Guard;
import org.activestim.loop.Rig;
import org.activestim.loop.RigException;
import org.activestim.recording.CameraGeometry;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/** The rig made of Micro-Manager's devices. Every call names its device: the Core's defaults can change under us. */
public final class CoreRig implements Rig {
    private static final String UNUSED = "unused";
    private static final int GATE_READS = 300;
    private static final double PULSE_LENGTH_TOLERANCE = 0.02;

    private final CoreCalls calls;
    private final Devices devices;
    private final Clock clock;
    private final BooleanSupplier liveIsOn;
    private final SetupChecks checks;
    private final @Nullable TriggerInput trialTrigger;
    private volatile @Nullable Sequence sequence;
    private volatile boolean mayBeOpen;

    /**
     * Checks the devices, and changes none.
     *
     * @throws RigException if one is missing, or set up so that it would be unsafe
     */
    public CoreRig(Core core, Devices devices, Clock clock, BooleanSupplier liveIsOn) {
        this(new CoreCalls(core, clock), devices, clock, liveIsOn);
        checks.requireAll();
    }

    private CoreRig(CoreCalls calls, Devices devices, Clock clock, BooleanSupplier liveIsOn) {
        this.calls = calls;
        this.devices = devices;
        this.clock = clock;
        this.liveIsOn = liveIsOn;
        checks = new SetupChecks(calls, devices);
        trialTrigger = devices.trialTrigger == null
                ? null
                : new TriggerInput(calls, devices.trialTrigger, devices.trialTriggerActive);
    }

    /**
     * Closes a gate and turns a power down, however the rest is set up, or raises the alarm. Says whether the power is
     * down; it is left alone if it is not chosen, or if {@code darkSetting} is NaN.
     */
    @Internal
    public static boolean switchOff(
            Core core, String gate, String powerDevice, String powerProperty, double darkSetting, Alarm alarm) {
        boolean hasPower = !powerDevice.isEmpty() && !powerProperty.isEmpty();
        Devices two = Devices.builder()
                .slm(UNUSED)
                .gate(gate)
                .power(hasPower ? powerDevice : UNUSED, hasPower ? powerProperty : UNUSED)
                .build();
        CoreRig rig = new CoreRig(new CoreCalls(core, Clock.SYSTEM), two, Clock.SYSTEM, () -> false);
        rig.mayBeOpen = true;
        try {
            return Guard.switchOff(rig, Clock.SYSTEM, hasPower ? darkSetting : Double.NaN, alarm);
        } finally {
            rig.disconnect();
        }
    }

    /**
     * Never touches the core again, which may then be deleted. Several threads may close the gate at the end of a run,
     * so one that comes too late is told that it is closed, if that is how it was last read.
     */
    public void disconnect() {
        calls.disconnect();
    }

    /** Whether the gate has been opened, or seen open, since it last read as closed. */
    public boolean mayBeOpen() {
        return mayBeOpen;
    }

    /** The size of a pixel in the sample, or 0 if Micro-Manager has no pixel size for this configuration. */
    public double pixelMicrons() {
        return calls.get("Reading the pixel size", Core::getPixelSizeUm);
    }

    @Override
    public CameraGeometry camera() {
        Rectangle area = calls.get("Reading the camera", Core::getROI);
        String binning = calls.readIfPresent(calls.get("Reading the camera", Core::getCameraDevice), "Binning");
        // Adapters write "2" or "2x2".
        int bin = binning.matches("[1-9]\\d{0,2}(\\D.*)?") ? Integer.parseInt(binning.split("\\D")[0]) : 1;
        String zoom = BigDecimal.valueOf(pixelMicrons())
                        .round(new MathContext(5))
                        .stripTrailingZeros()
                        .toPlainString() + " um/pixel";
        if (devices.zoom != null) {
            zoom = calls.read(devices.zoom) + " at " + zoom;
        }
        return new CameraGeometry(area.width, area.height, area.x, area.y, bin, zoom);
    }

    @Override
    public int panelWidthPixels() {
        return calls.get("Finding the SLM '" + devices.slm + "'", core -> (int) core.getSLMWidth(devices.slm));
    }

    @Override
    public int panelHeightPixels() {
        return calls.get("Finding the SLM '" + devices.slm + "'", core -> (int) core.getSLMHeight(devices.slm));
    }

    @Override
    public void startFrames() {
        checks.requireGateApartFromImaging();
        // A trigger left at its active value would give no edge at the first pulse.
        if (devices.trigger != null) {
            calls.rest(devices.trigger);
        }
        if (devices.pulseStart != null) {
            calls.rest(devices.pulseStart);
        }
        boolean wasOpen = isGateOpen();
        sequence = new Sequence(calls, clock, liveIsOn, devices.channel, camera());
        if (!wasOpen && isGateOpen()) {
            try {
                setGate(false);
            } finally {
                stopFrames();
            }
            throw new RigException("Starting the camera opened the stimulation gate '" + devices.gate + "'. Take the"
                    + " gate out of the imaging shutter and out of every channel preset.");
        }
    }

    @Override
    public @Nullable Frame nextFrame(long deadlineNanos) throws InterruptedException {
        Sequence running = sequence;
        if (running == null) {
            clock.sleepUntil(deadlineNanos);
            return null;
        }
        return running.next(deadlineNanos);
    }

    @Override
    public void stopFrames() {
        Sequence running = sequence;
        if (running != null) {
            running.stop();
            sequence = null;
        }
    }

    @Override
    public void showMask(byte[] mask) {
        checks.requireWiring();
        // One byte a pixel, even for the panels on a video port, which report four.
        if (mask.length != (long) panelWidthPixels() * panelHeightPixels()) {
            throw new RigException("The mask is not the size of the SLM '" + devices.slm + "'. Calibrate again.");
        }
        calls.run("Showing a mask on '" + devices.slm + "'", core -> {
            core.setSLMImage(devices.slm, mask);
            core.displaySLMImage(devices.slm);
        });
        calls.awaitIdle(devices.slm);
    }

    @Override
    public void setPower(double setting) {
        calls.set(devices.power, setting);
        calls.awaitIdle(devices.power.device);
    }

    @Override
    public double powerSetting() {
        return calls.readNumber(devices.power);
    }

    @Override
    public List<String> warnings() {
        return checks.warnings();
    }

    /** A mechanical shutter is busy while its blades travel. */
    @Override
    public void setGate(boolean open) {
        if (open) {
            mayBeOpen = true;
        }
        try {
            calls.run(
                    (open ? "Opening" : "Closing") + " the gate '" + devices.gate + "'",
                    core -> core.setShutterOpen(devices.gate, open));
            calls.awaitIdle(devices.gate);
        } catch (RigException failure) {
            rethrowUnlessLeftClosed(failure);
        }
    }

    @Override
    public boolean isGateOpen() {
        try {
            boolean open =
                    calls.get("Reading the gate '" + devices.gate + "'", core -> core.getShutterOpen(devices.gate));
            mayBeOpen = open;
            return open;
        } catch (RigException failure) {
            rethrowUnlessLeftClosed(failure);
            return false;
        }
    }

    @Override
    public boolean timesPulses() {
        return devices.pulseStart != null;
    }

    /** The generator drives a modulator in series with the gate, so the gate can still cut a pulse short. */
    @Override
    public void startPulse(double millis) {
        DeviceProperty length = devices.pulseLength;
        Edge start = devices.pulseStart;
        if (length == null || start == null) {
            Rig.super.startPulse(millis);
            return;
        }
        double wanted = millis * devices.pulseUnitsPerMilli;
        if (!holds(length, wanted)) {
            calls.set(length, wanted);
            if (!holds(length, wanted)) {
                throw new RigException(length + " reads " + calls.read(length) + " after being set to " + wanted
                        + ". Choose a pulse length that the generator can give.");
            }
        }
        setGate(true);
        for (int read = 1; !isGateOpen(); read++) {
            if (read == GATE_READS) {
                throw new RigException("The gate '" + devices.gate + "' did not open. Check its device.");
            }
            calls.pause();
        }
        calls.fire(start);
    }

    @Override
    public boolean hasTrialTrigger() {
        return trialTrigger != null;
    }

    @Override
    public long trialTriggerCount() {
        return trialTrigger == null ? Rig.super.trialTriggerCount() : trialTrigger.count();
    }

    @Override
    public void centreGalvo() {
        String galvo = devices.galvo;
        if (galvo != null) {
            calls.run(
                    "Pointing the galvo '" + galvo + "'",
                    core -> core.setGalvoPosition(galvo, devices.galvoX, devices.galvoY));
            calls.awaitIdle(galvo);
        }
    }

    @Override
    public void trigger() {
        if (devices.trigger != null) {
            calls.fire(devices.trigger);
        }
    }

    private void rethrowUnlessLeftClosed(RigException failure) {
        if (mayBeOpen || !calls.isDisconnected()) {
            throw failure;
        }
    }

    private boolean holds(DeviceProperty property, double wanted) {
        return Math.abs(calls.readNumber(property) - wanted) <= PULSE_LENGTH_TOLERANCE * wanted;
    }
}
