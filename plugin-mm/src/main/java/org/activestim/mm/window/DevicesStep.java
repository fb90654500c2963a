package org.activestim.mm.window;

import java.awt.GridLayout;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.swing.JButton;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JPanel;
import org.activestim.loop.RigException;
import org.activestim.mm.devices.Core;
import org.activestim.mm.devices.Core.Kind;

/** Picks the stimulation path from the devices that Micro-Manager has loaded. */
final class DevicesStep implements StepPage {
    private final JobRunner bench;
    private final Core core;
    private final JPanel panel = new JPanel(new GridLayout(1, 3));
    private final List<Runnable> refillers = new ArrayList<>();
    private Inventory inventory = new Inventory();

    DevicesStep(JobRunner bench, Core core) {
        this.bench = bench;
        this.core = core;
        Form needed = new Form(bench.fields()).heading("Stimulation path");
        device(needed, Setting.SLM, Kind.SLM);
        device(needed, Setting.GATE, Kind.SHUTTER);
        property(needed, Setting.POWER_PROPERTY, device(needed, Setting.POWER_DEVICE, Kind.ANY));
        needed.heading("Imaging (the Core camera)").texts(Setting.CHANNEL);
        property(needed, Setting.ZOOM_PROPERTY, device(needed, Setting.ZOOM_DEVICE, Kind.ANY));
        JButton refresh = new JButton("List devices again");
        refresh.addActionListener(click -> list());
        needed.wide(Form.line(refresh))
                .heading("A hardware interlock is required")
                .note("Software cannot close a shutter after a crash or a power cut.");

        Form spirals = new Form(bench.fields()).heading("Galvo (optional)");
        device(spirals, Setting.GALVO, Kind.GALVO);
        spirals.texts(Setting.GALVO_X, Setting.GALVO_Y).heading("Spiral trigger (optional)");
        property(spirals, Setting.TRIGGER_PROPERTY, device(spirals, Setting.TRIGGER_DEVICE, Kind.ANY));
        spirals.texts(Setting.TRIGGER_ACTIVE, Setting.TRIGGER_IDLE);

        Form timing = new Form(bench.fields()).heading("Hardware-timed pulse (optional)");
        JComboBox<String> generator = device(timing, Setting.GENERATOR, Kind.ANY);
        property(timing, Setting.GENERATOR_LENGTH, generator);
        timing.texts(Setting.GENERATOR_UNITS);
        property(timing, Setting.GENERATOR_START, generator);
        timing.texts(Setting.GENERATOR_ACTIVE, Setting.GENERATOR_IDLE)
                .note("Without a generator the computer times the gate, and a pulse can run some milliseconds long.");
        spirals.heading("External trigger for trials (optional)");
        property(spirals, Setting.TRIAL_TRIGGER_PROPERTY, device(spirals, Setting.TRIAL_TRIGGER_DEVICE, Kind.ANY));
        spirals.texts(Setting.TRIAL_TRIGGER_ACTIVE);

        panel.add(needed.panel());
        panel.add(spirals.panel());
        panel.add(timing.panel());
    }

    @Override
    public String title() {
        return "Devices";
    }

    @Override
    public JComponent panel() {
        return panel;
    }

    @Override
    public void check(Runnable passed) {
        bench.start(
                "Checking the devices",
                (answers, task) -> Choices.microscope(bench.studio(), answers).check(),
                description -> {
                    bench.status().say(description);
                    passed.run();
                });
    }

    @Override
    public void reset(boolean practice) {
        Locks.set(panel, "practice", practice);
        if (!practice) {
            list();
        }
    }

    private void list() {
        bench.start("Listing the devices", (answers, task) -> Inventory.of(core), found -> {
            inventory = found;
            refillers.forEach(Runnable::run);
            bench.status()
                    .say(
                            found.labels(Kind.SLM).isEmpty()
                                    ? "This hardware configuration has no SLM. Add one with the Hardware Configuration"
                                            + " Wizard, or practise on the virtual rig."
                                    : "Choose the SLM, the gate and the power control, then press Next.");
        });
    }

    private JComboBox<String> device(Form form, Setting setting, Kind kind) {
        JComboBox<String> box = bench.fields().choice(setting);
        form.row(setting, box);
        refillers.add(() -> Fields.offer(box, inventory.labels(kind)));
        return box;
    }

    private void property(Form form, Setting setting, JComboBox<String> device) {
        JComboBox<String> box = bench.fields().choice(setting);
        form.row(setting, box);
        Runnable refill = () -> Fields.offer(box, inventory.properties(Fields.chosen(device)));
        refillers.add(refill);
        device.addActionListener(change -> refill.run());
    }

    /** The names in the hardware configuration, read once so that the Swing thread need not ask the core. */
    private static final class Inventory {
        private final Map<Kind, List<String>> labels = new EnumMap<>(Kind.class);
        private final Map<String, List<String>> properties = new HashMap<>();

        static Inventory of(Core core) {
            Inventory found = new Inventory();
            try {
                for (Kind kind : Kind.values()) {
                    found.labels.put(kind, core.getLoadedDevicesOfType(kind));
                }
                for (String device : found.labels(Kind.ANY)) {
                    found.properties.put(device, core.getDevicePropertyNames(device));
                }
            } catch (Exception failure) {
                throw new RigException("Listing the devices failed: " + failure.getMessage(), failure);
            }
            return found;
        }

        List<String> labels(Kind kind) {
            return labels.getOrDefault(kind, Collections.emptyList());
        }

        List<String> properties(String device) {
            return properties.getOrDefault(device, Collections.emptyList());
        }
    }
}
