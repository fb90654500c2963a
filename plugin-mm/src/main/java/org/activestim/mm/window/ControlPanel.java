package org.activestim.mm.window;

import java.awt.BorderLayout;
import java.awt.event.KeyEvent;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import javax.swing.BorderFactory;
import javax.swing.ButtonGroup;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JRadioButton;
import javax.swing.JTabbedPane;
import javax.swing.KeyStroke;
import javax.swing.SwingUtilities;
import org.activestim.mm.devices.Core;
import org.micromanager.Studio;

/** All that the window holds: the choice of rig, the six steps, and Stop. */
final class ControlPanel {
    private final Fields fields = new Fields();
    private final StatusBar status = new StatusBar();
    private final JTabbedPane pages = new JTabbedPane();
    private final JPanel header = new JPanel(new BorderLayout());
    private final JPanel panel = new JPanel(new BorderLayout());
    private final StoredSettings remembered;
    private final JobRunner bench;
    private final KillSwitch killSwitch;
    private final List<StepPage> steps;
    private final BeamWatch beam;
    final ProtocolStep protocol;
    private final RunStep run;

    ControlPanel(Studio studio, Core core) {
        remembered = new StoredSettings(studio.profile().getSettings(ControlWindow.class));
        bench = new JobRunner(studio, fields, status, this::setBusy);
        killSwitch = new KillSwitch(studio, core);
        protocol = new ProtocolStep(bench);
        run = new RunStep(bench);
        steps = Arrays.asList(
                new DevicesStep(bench, core),
                new CalibrationStep(bench),
                new CellsStep(bench),
                protocol,
                new TestStep(bench),
                run);
        beam = new BeamWatch(core, fields, status.lamps(), () -> steps.stream().anyMatch(StepPage::isArmed));
        for (StepPage step : steps) {
            pages.addTab((pages.getTabCount() + 1) + "  " + step.title(), step.panel());
        }
        ButtonGroup rigs = new ButtonGroup();
        JButton next = new JButton("Next >");
        next.addActionListener(click -> {
            int page = pages.getSelectedIndex();
            steps.get(page).check(() -> pages.setSelectedIndex(page + 1));
        });
        pages.addChangeListener(change -> {
            Locks.set(next, "last", pages.getSelectedComponent() == run.panel());
            // Leave for light does not outlast its page: the slide may since have given way to an animal.
            steps.forEach(StepPage::disarm);
        });
        header.setBorder(BorderFactory.createEmptyBorder(8, 6, 2, 10));
        header.add(
                Form.line(
                        rigChoice("This microscope", false, rigs),
                        rigChoice("Virtual rig, for practice without a laser", true, rigs)),
                BorderLayout.WEST);
        header.add(next, BorderLayout.EAST);
        panel.add(header, BorderLayout.NORTH);
        panel.add(pages, BorderLayout.CENTER);
        panel.add(status.panel(), BorderLayout.SOUTH);
        status.onStop(this::stop);
        panel.registerKeyboardAction(
                key -> stop(), KeyStroke.getKeyStroke(KeyEvent.VK_ESCAPE, 0), JComponent.WHEN_IN_FOCUSED_WINDOW);
        load(remembered.wasPractising());
        beam.start();
    }

    JComponent panel() {
        return panel;
    }

    /** For when Micro-Manager closes. Says whether it may. */
    boolean release() {
        beam.release();
        boolean released = killSwitch.release(microscopeAnswers());
        if (!released) {
            beam.start();
        }
        return released;
    }

    void reconnect() {
        killSwitch.reconnect();
        beam.start();
    }

    /** Ends whatever is under way, closes the gate, disarms, and remembers the fields. */
    void leave() {
        beam.stop();
        bench.leave();
        switchOff();
        steps.forEach(StepPage::disarm);
        remember();
    }

    /** What choosing a folder under "Continue an earlier run" does. */
    void continueIn(Path folder) {
        run.launch(false, folder);
    }

    void remember() {
        remembered.save(fields.answers());
    }

    private void stop() {
        bench.stop();
        switchOff();
        steps.forEach(StepPage::disarm);
    }

    /** A job says for itself how it ended, so then only trouble is told. */
    private void switchOff() {
        boolean idle = !bench.isBusy();
        boolean practice = fields.answers().isPractice();
        killSwitch.press(
                microscopeAnswers(),
                (words, isTrouble) -> SwingUtilities.invokeLater(() -> {
                    if (isTrouble && !practice) {
                        status.trouble(words);
                    } else if (idle && !bench.isBusy() && !practice) {
                        status.warn(words);
                    }
                }));
    }

    /** STOP reaches the real gate during practice too. */
    private FieldValues microscopeAnswers() {
        FieldValues shown = fields.answers();
        return shown.isPractice() ? remembered.load(false, warning -> {}) : shown;
    }

    private JRadioButton rigChoice(String label, boolean practice, ButtonGroup group) {
        JRadioButton choice = new JRadioButton(label, practice == remembered.wasPractising());
        group.add(choice);
        choice.addActionListener(click -> {
            remember();
            load(practice);
            remember();
        });
        return choice;
    }

    private void load(boolean practice) {
        StringBuilder warning = new StringBuilder();
        fields.show(remembered.load(practice, warning::append));
        status.begin("The virtual rig has its own devices, cells and calibration, and touches no hardware. Press Next"
                + " to go through the steps.");
        steps.forEach(StepPage::disarm);
        steps.forEach(step -> step.reset(practice));
        if (warning.length() > 0) {
            status.warn(warning.toString());
        }
    }

    /** The fields lock during a job, since changing a limit there would not change the run. */
    private void setBusy(boolean busy) {
        if (busy) {
            remember();
        } else {
            steps.forEach(StepPage::jobEnded);
        }
        Locks.set(header, "busy", busy);
        Locks.set(pages, "busy", busy);
        run.refreshButtons();
    }
}
