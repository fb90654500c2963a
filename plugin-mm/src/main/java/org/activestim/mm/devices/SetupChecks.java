package org.activestim.mm.devices;

import java.util.HashSet;
import java.util.Set;
import org.activestim.loop.RigException;

/** Refuses the configurations that Micro-Manager accepts, but that would light the sample or spoil the hologram. */
final class SetupChecks {
    private final CoreCalls calls;
    private final Devices devices;

    SetupChecks(CoreCalls calls, Devices devices) {
        this.calls = calls;
        this.devices = devices;
    }

    /** Only reads. */
    void requireAll() {
        calls.get("Reading the gate '" + devices.gate + "'", core -> core.getShutterOpen(devices.gate));
        requireGateApartFromImaging();
        requireGateBound();
        requirePanelUnaltered();
        calls.read(devices.power);
        if (devices.trigger != null) {
            calls.read(devices.trigger.property);
        }
        if (devices.pulseLength != null && devices.pulseStart != null) {
            calls.read(devices.pulseLength);
            calls.read(devices.pulseStart.property);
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

    /** Auto-shutter holds the Core shutter open for a whole sequence, and anyone can switch auto-shutter on. */
    void requireGateApartFromImaging() {
        String imaging = calls.get("Reading the Core shutter", Core::getShutterDevice);
        if (opensGate(imaging, new HashSet<>())) {
            throw new RigException("The stimulation gate '" + devices.gate + "' is "
                    + (imaging.equals(devices.gate) ? "" : "part of '" + imaging + "', ")
                    + "Micro-Manager's imaging shutter, so Snap and Live would hold it open. Choose another Shutter"
                    + " in the main window, and make that the default in the hardware configuration.");
        }
    }

    /** Also proves that the SLM is loaded, without which sending it an image aborts the process. */
    void requirePanelUnaltered() {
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

    private boolean opensGate(String shutter, Set<String> visited) {
        if (shutter.equals(devices.gate)) {
            return true;
        }
        if (shutter.isEmpty() || shutter.equals("Undefined") || !visited.add(shutter)) {
            return false;
        }
        for (int slot = 1; ; slot++) {
            String member = calls.readIfPresent(shutter, "Physical Shutter " + slot);
            if (member.isEmpty()) {
                return false;
            }
            if (opensGate(member, visited)) {
                return true;
            }
        }
    }
}
