package org.activestim.mm.devices;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.activestim.loop.RigException;
import org.jspecify.annotations.Nullable;

/** Refuses the configurations that Micro-Manager accepts, but that would light the sample or spoil the hologram. */
final class SetupChecks {
    private static final List<String> NO_DEVICE = Arrays.asList("", "None", "Undefined");

    private final CoreCalls calls;
    private final Devices devices;

    SetupChecks(CoreCalls calls, Devices devices) {
        this.calls = calls;
        this.devices = devices;
    }

    /** Only reads. */
    void requireAll() {
        calls.get("Reading the gate '" + devices.gate + "'", core -> core.getShutterOpen(devices.gate));
        requireWiring();
        calls.read(devices.power);
        if (devices.trigger != null) {
            calls.read(devices.trigger.property);
        }
        if (devices.pulseLength != null && devices.pulseStart != null) {
            calls.read(devices.pulseLength);
            calls.read(devices.pulseStart.property);
        }
        if (devices.trialTrigger != null) {
            calls.read(devices.trialTrigger);
        }
        long channels = calls.get("Reading the camera", Core::getNumberOfCameraChannels);
        if (channels == 0) {
            throw new RigException("Micro-Manager has no camera. Load a hardware configuration that has one.");
        }
        if (devices.channel < 0 || devices.channel >= channels) {
            throw new RigException("The camera has no channel " + devices.channel + ". Choose an activity channel"
                    + " from 0 to " + (channels - 1) + ".");
        }
    }

    /** What anyone can change in the Device Property Browser, and so is checked again before each pulse. */
    void requireWiring() {
        requireGateApartFromImaging();
        requireGateBound();
        requireOutputsApart();
        requirePanelUnaltered();
    }

    /** The risks that no check can rule out. */
    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        Set<String> gateAdapters =
                partsOf(devices.gate).stream().map(this::adapterOf).collect(Collectors.toSet());
        gateAdapters.remove("");
        String camera = calls.get("Reading the camera", Core::getCameraDevice);
        if (partsOf(devices.power.device).stream().map(this::adapterOf).anyMatch(gateAdapters::contains)) {
            warnings.add("The gate and the power control share a device adapter. If it hangs, ActiveStim can neither"
                    + " close the gate nor turn the power down, and only the hardware interlock ends the light.");
        } else if (gateAdapters.contains(adapterOf(camera)) || gateAdapters.contains(adapterOf(devices.slm))) {
            warnings.add("The gate shares a device adapter with the camera or the SLM. If that hangs, ActiveStim can"
                    + " turn the power down but cannot close the gate.");
        }
        if (!calls.readIfPresent(devices.gate, "DA Device").isEmpty()) {
            warnings.add("The gate '" + devices.gate + "' closes to 0 V, which is not dark on a biased modulator, and"
                    + " only repeats its last order when read. Check it with a power meter.");
        }
        if (Double.isNaN(calls.readNumber(devices.power))) {
            warnings.add(devices.power + " does not read as a number, so the power cannot be read back.");
        }
        return warnings;
    }

    /** Auto-shutter holds the Core shutter open for a whole sequence, and anyone can switch auto-shutter on. */
    void requireGateApartFromImaging() {
        String imaging = calls.get("Reading the Core shutter", Core::getShutterDevice);
        if (!Collections.disjoint(partsOf(imaging), partsOf(devices.gate))) {
            throw new RigException("The stimulation gate '" + devices.gate + "' is "
                    + (imaging.equals(devices.gate) ? "" : "part of '" + imaging + "', ")
                    + "Micro-Manager's imaging shutter, so Snap and Live would hold it open. Choose another Shutter"
                    + " in the main window, and make that the default in the hardware configuration.");
        }
    }

    /** Also proves that the SLM is loaded, without which sending it an image aborts the process. */
    private void requirePanelUnaltered() {
        calls.get("Finding the SLM '" + devices.slm + "'", core -> core.getSLMWidth(devices.slm));
        requirePanelProperty("Inversion", "Off");
        requirePanelProperty("MonochromeColor", "White");
    }

    private void requirePanelProperty(String property, String neutral) {
        String value = calls.readIfPresent(devices.slm, property);
        if (!value.isEmpty() && !value.equals(neutral)) {
            throw new RigException("The SLM '" + devices.slm + "' has " + property + " set to " + value
                    + ", which alters the phase. Set it to " + neutral + " in the Device Property Browser.");
        }
    }

    private void requireGateBound() {
        String gate = devices.gate;
        if (calls.readIfPresent(gate, "DA Device").equals("None")) {
            throw new RigException("The gate '" + gate + "' is bound to no output, so it can neither open nor close."
                    + " Set its DA Device in the Device Property Browser.");
        }
    }

    /** Two barriers that share an output are one, and setting the power would let the light through. */
    private void requireOutputsApart() {
        Set<String> gateParts = partsOf(devices.gate);
        if (!Collections.disjoint(gateParts, partsOf(devices.power.device))) {
            throw new RigException("The gate '" + devices.gate + "' works through the same output as the power, "
                    + devices.power + ", so setting the power would let the light through. Give the gate a shutter or"
                    + " an output of its own.");
        }
        Edge start = devices.pulseStart;
        Edge trigger = devices.trigger;
        for (DeviceProperty other : Arrays.<@Nullable DeviceProperty>asList(
                devices.trialTrigger,
                devices.pulseLength,
                start == null ? null : start.property,
                trigger == null ? null : trigger.property)) {
            if (other != null && (other.isSameAs(devices.power) || gateParts.contains(other.device))) {
                throw new RigException(other + " belongs to the gate or sets the power, so it cannot also serve a"
                        + " trigger or the pulse generator. Choose another output.");
            }
        }
    }

    private String adapterOf(String device) {
        return calls.get("Reading '" + device + "'", core -> core.getDeviceLibrary(device));
    }

    /** A device and all that it drives, through the wrappers of Micro-Manager's Utilities adapter. */
    private Set<String> partsOf(String device) {
        Set<String> parts = new HashSet<>();
        addParts(device, parts);
        return parts;
    }

    private void addParts(String device, Set<String> parts) {
        if (NO_DEVICE.contains(device) || !parts.add(device)) {
            return;
        }
        addParts(calls.readIfPresent(device, "DA Device"), parts);
        addParts(calls.readIfPresent(device, "State Device"), parts);
        for (int slot = 1; ; slot++) {
            String member = calls.readIfPresent(device, "Physical Shutter " + slot);
            if (member.isEmpty()) {
                return;
            }
            addParts(member, parts);
        }
    }
}
