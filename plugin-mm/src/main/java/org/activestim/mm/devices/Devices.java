package org.activestim.mm.devices;

import org.activestim.task.BadInputException;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/** Which of Micro-Manager's devices make up the stimulation path, by their labels. The camera is the Core camera. */
public final class Devices {
    final String slm;
    final String gate;
    final DeviceProperty power;
    final int channel;
    final @Nullable DeviceProperty zoom;
    final @Nullable String galvo;
    final double galvoX;
    final double galvoY;
    final @Nullable Edge trigger;
    final @Nullable DeviceProperty pulseLength;
    final double pulseUnitsPerMilli;
    final @Nullable Edge pulseStart;
    final @Nullable DeviceProperty trialTrigger;
    final String trialTriggerActive;

    private Devices(Builder builder) {
        slm = chosen(builder.slm, "the SLM");
        gate = chosen(builder.gate, "the stimulation gate");
        power = builder.power;
        chosen(power.device, "the device that sets the power");
        chosen(power.name, "the property that sets the power");
        channel = builder.channel;
        zoom = builder.zoom;
        galvo = builder.galvo;
        galvoX = builder.galvoX;
        galvoY = builder.galvoY;
        trigger = builder.trigger;
        pulseLength = builder.pulseLength;
        pulseUnitsPerMilli = builder.pulseUnitsPerMilli;
        pulseStart = builder.pulseStart;
        trialTrigger = builder.trialTrigger;
        trialTriggerActive = builder.trialTriggerActive;
        if ((pulseLength == null) != (pulseStart == null)) {
            throw new BadInputException("A hardware-timed pulse needs both the property that sets its length and the"
                    + " property that starts it.");
        }
        if (!(pulseUnitsPerMilli > 0) || !Double.isFinite(pulseUnitsPerMilli + galvoX + galvoY)) {
            throw new BadInputException("The galvo's centre must be two numbers, and the pulse generator's units per"
                    + " millisecond a number above 0.");
        }
    }

    public static Builder builder() {
        return new Builder();
    }

    /** As a calibration names the control that its power curve belongs to. */
    public String powerControl() {
        return powerControl(power.device, power.name);
    }

    @Internal
    public static String powerControl(String device, String property) {
        return device + "-" + property;
    }

    private static String chosen(String label, String what) {
        if (label.isEmpty()) {
            throw new BadInputException("Choose " + what + ".");
        }
        return label;
    }

    /** The SLM, the gate and the power are required. */
    public static final class Builder {
        private String slm = "";
        private String gate = "";
        private DeviceProperty power = new DeviceProperty("", "");
        private int channel;
        private @Nullable DeviceProperty zoom;
        private @Nullable String galvo;
        private double galvoX;
        private double galvoY;
        private @Nullable Edge trigger;
        private @Nullable DeviceProperty pulseLength;
        private double pulseUnitsPerMilli = 1;
        private @Nullable Edge pulseStart;
        private @Nullable DeviceProperty trialTrigger;
        private String trialTriggerActive = "";

        private Builder() {}

        public Builder slm(String label) {
            slm = label;
            return this;
        }

        /** A shutter device before the stimulation laser, which imaging never opens. */
        public Builder gate(String label) {
            gate = label;
            return this;
        }

        /** The numeric property that sets the stimulation power. */
        public Builder power(String device, String property) {
            power = new DeviceProperty(device, property);
            return this;
        }

        /** The camera channel that shows activity, from 0. */
        public Builder channel(int index) {
            channel = index;
            return this;
        }

        /** A property that changes the magnification without changing Micro-Manager's pixel size. */
        public Builder zoom(String device, String property) {
            zoom = new DeviceProperty(device, property);
            return this;
        }

        /** A galvo that is pointed here, in its own units, before each pulse. */
        public Builder galvo(String label, double centreX, double centreY) {
            galvo = label;
            galvoX = centreX;
            galvoY = centreY;
            return this;
        }

        /** Set to {@code active} and back to {@code idle}, unless that is empty, as each pulse begins. */
        public Builder trigger(String device, String property, String active, String idle) {
            trigger = edge(device, property, active, idle);
            return this;
        }

        /** The length of a pulse generator's pulse; a device that counts microseconds has 1000 units per millisecond. */
        public Builder pulseLength(String device, String property, double unitsPerMilli) {
            pulseLength = new DeviceProperty(device, property);
            pulseUnitsPerMilli = unitsPerMilli;
            return this;
        }

        /** Starts the pulse generator, in the same way as {@link #trigger}. */
        public Builder pulseStart(String device, String property, String active, String idle) {
            pulseStart = edge(device, property, active, idle);
            return this;
        }

        /** An input that starts a triggered protocol's trials by turning to {@code active}, or by any change if that is empty. */
        public Builder trialTrigger(String device, String property, String active) {
            trialTrigger = new DeviceProperty(device, property);
            trialTriggerActive = active;
            return this;
        }

        public Devices build() {
            return new Devices(this);
        }

        private static Edge edge(String device, String property, String active, String idle) {
            DeviceProperty target = new DeviceProperty(device, property);
            return new Edge(target, chosen(active, "the value that fires " + target), idle);
        }
    }
}
