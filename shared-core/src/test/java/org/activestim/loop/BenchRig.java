package org.activestim.loop;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongConsumer;
import java.util.logging.Level;
import org.activestim.loop.imaging.Scene;
import org.activestim.loop.imaging.Shift;
import org.activestim.recording.CameraGeometry;
import org.activestim.task.Threads;

/** A small rig with no optics. It keeps its own record of the light, and every call to it can be made to fail. */
final class BenchRig implements Rig {
    /** Stands between a call and its effect. */
    interface Fault {
        void call(int index, String name, Runnable effect);
    }

    /** A time with the gate open; the power setting is in milliwatts. */
    record Light(long startNanos, long endNanos, double milliwatts) {
        double millis() {
            return (endNanos - startNanos) / 1e6;
        }
    }

    /** A stretch of light in which neither the power nor the mask changed. */
    record Emission(long startNanos, long endNanos, double milliwatts, byte[] mask) {}

    static final int PANEL = 32;

    static {
        Threads.LOG.setLevel(Level.OFF); // it fails on purpose hundreds of times
    }

    final Clock clock;
    final List<String> calls = new CopyOnWriteArrayList<>();
    final List<byte[]> masks = new ArrayList<>();
    volatile Fault fault = (index, name, effect) -> effect.run();
    volatile LongConsumer beforeFrame = number -> {};
    volatile Scene scene = Scene.SMALL;
    volatile Shift shift = Shift.NONE;
    volatile CameraGeometry camera = CameraGeometry.of(Scene.SMALL.side, Scene.SMALL.side);
    volatile long periodNanos = 10_000_000;
    volatile long nextNumber;
    volatile long heldUntilNanos;
    volatile boolean hardwareTimed;
    volatile boolean scanning;
    volatile double power;
    volatile boolean readsPower;
    volatile byte[] shown = {};
    /** How long after its end every frame is stamped. */
    volatile long delayNanos;

    /** When the external trigger comes; null for a rig that has none. */
    volatile List<Long> triggerNanos;

    private final AtomicInteger callCount = new AtomicInteger();
    private final List<Light> lights = new ArrayList<>();
    private final Random noise = new Random(5);
    private final List<Emission> emissions = new ArrayList<>();
    private long steadySinceNanos;
    private long sequenceStartNanos;
    private long openedNanos = -1;
    private long closesNanos;
    private double openPower;

    BenchRig(Clock clock) {
        this.clock = clock;
    }

    synchronized boolean isLit() {
        if (openedNanos >= 0 && clock.nanos() >= closesNanos) {
            shut(closesNanos);
        }
        return openedNanos >= 0;
    }

    synchronized List<Light> lights() {
        isLit();
        return List.copyOf(lights);
    }

    synchronized void open(long untilNanos) {
        if (!isLit()) {
            openedNanos = clock.nanos();
            closesNanos = untilNanos;
            openPower = power;
            steadySinceNanos = openedNanos;
        }
    }

    synchronized List<Emission> emissions() {
        isLit();
        return List.copyOf(emissions);
    }

    synchronized void setPowerByHand(double setting) {
        if (isLit()) {
            emit(clock.nanos());
        }
        power = setting;
    }

    synchronized void showByHand(byte[] mask) {
        if (isLit()) {
            emit(clock.nanos());
        }
        shown = mask;
    }

    private synchronized void emit(long untilNanos) {
        if (power > 0 && untilNanos > steadySinceNanos) {
            emissions.add(new Emission(steadySinceNanos, untilNanos, power, shown));
        }
        steadySinceNanos = untilNanos;
    }

    private synchronized void shut(long nanos) {
        emit(nanos);
        lights.add(new Light(openedNanos, nanos, openPower));
        openedNanos = -1;
    }

    private synchronized void close() {
        if (isLit()) {
            shut(clock.nanos());
        }
    }

    private synchronized boolean wasLit(long fromNanos, long toNanos) {
        return lights().stream()
                .anyMatch(light -> light.milliwatts > 0 && light.endNanos > fromNanos && light.startNanos < toNanos);
    }

    private void call(String name, Runnable effect) {
        int index = callCount.getAndIncrement();
        if (index < 2000) {
            calls.add(name);
        }
        fault.call(index, name, effect);
    }

    @Override
    public CameraGeometry camera() {
        call("camera", () -> {});
        return camera;
    }

    @Override
    public int panelWidthPixels() {
        call("panelWidth", () -> {});
        return PANEL;
    }

    @Override
    public int panelHeightPixels() {
        call("panelHeight", () -> {});
        return PANEL;
    }

    @Override
    public void startFrames() {
        call("startFrames", () -> {
            sequenceStartNanos = clock.nanos();
            nextNumber = 0;
            scanning = true;
        });
    }

    @Override
    public Frame nextFrame(long deadlineNanos) throws InterruptedException {
        call("nextFrame", () -> {});
        if (!scanning || endOf(nextNumber) + delayNanos > Math.max(deadlineNanos, clock.nanos())) {
            clock.sleepUntil(deadlineNanos);
            return null;
        }
        beforeFrame.accept(nextNumber);
        long end = endOf(nextNumber);
        long stamp = Math.max(end + delayNanos, heldUntilNanos);
        clock.sleepUntil(stamp);
        return new Frame(nextNumber++, stamp, scene.frame(shift, wasLit(end - periodNanos, end), noise));
    }

    /** The camera loses this much time, and no frame. */
    void stall(long nanos) {
        sequenceStartNanos += nanos;
    }

    private long endOf(long number) {
        return sequenceStartNanos + (number + 1) * periodNanos;
    }

    @Override
    public void stopFrames() {
        call("stopFrames", () -> scanning = false);
    }

    @Override
    public void showMask(byte[] mask) {
        if (mask.length != PANEL * PANEL) {
            throw new RigException("The mask is the wrong size");
        }
        call("showMask", () -> {
            masks.add(mask);
            showByHand(mask);
        });
    }

    @Override
    public void setPower(double setting) {
        call("setPower", () -> setPowerByHand(setting));
    }

    @Override
    public double powerSetting() {
        if (!readsPower) {
            return Double.NaN;
        }
        call("powerSetting", () -> {});
        return power;
    }

    @Override
    public void setGate(boolean open) {
        call(open ? "open" : "close", open ? () -> open(Long.MAX_VALUE) : this::close);
    }

    @Override
    public boolean isGateOpen() {
        call("isGateOpen", () -> {});
        return isLit();
    }

    @Override
    public boolean timesPulses() {
        return hardwareTimed;
    }

    @Override
    public void startPulse(double millis) {
        call("startPulse", () -> open(clock.nanos() + Clock.nanosOf(millis)));
    }

    @Override
    public boolean hasTrialTrigger() {
        return triggerNanos != null;
    }

    @Override
    public long trialTriggerCount() {
        call("trialTriggerCount", () -> {});
        return triggerNanos.stream().filter(nanos -> nanos <= clock.nanos()).count();
    }

    @Override
    public void centreGalvo() {
        call("centreGalvo", () -> {});
    }

    @Override
    public void trigger() {
        call("trigger", () -> {});
    }
}
