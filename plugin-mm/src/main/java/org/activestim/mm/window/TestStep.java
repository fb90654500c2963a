package org.activestim.mm.window;

import static org.activestim.loop.support.Checks.plain;

import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.SwingUtilities;
import org.activestim.holography.Calibration;
import org.activestim.linalg.Vectors;
import org.activestim.loop.Protocol;
import org.activestim.loop.probe.ShotPlan;
import org.activestim.loop.probe.ShotResults;
import org.activestim.mm.session.Microscope;
import org.activestim.mm.session.ShotSession;
import org.activestim.recording.Segmentation;
import org.activestim.report.Numbers;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;
import org.jspecify.annotations.Nullable;

/** Before a run: a test shot at one cell, and a power series over all the targets. */
final class TestStep implements StepPage {
    private static final int USUAL_POWERS = 4;

    private final JobRunner bench;
    private final JPanel panel = new JPanel(new BorderLayout());
    private final ArmBox arm = new ArmBox("Arm the laser for a test");
    private final JButton shot = new JButton("Test shot");
    private final JButton series = new JButton("Run the power series");
    private final JButton adopt = new JButton("Target only the cells that fired");
    private final ShotDisplay display;
    private int[] firingRois = {};

    TestStep(JobRunner bench) {
        this.bench = bench;
        display = new ShotDisplay(roi -> {
            if (!bench.isBusy()) {
                bench.fields().set(Setting.TEST_ROI, Integer.toString(roi));
            }
        });
        JButton show = new JButton("Show cells");
        show.setName("show test cells");
        show.addActionListener(click -> showCells());
        arm.box.addItemListener(change -> refreshButtons());
        shot.addActionListener(click -> launch(false));
        series.addActionListener(click -> launch(true));
        adopt.setToolTipText(
                "Fills in the Cells page's list. A faint response can be missed, and that cell is then left out");
        adopt.addActionListener(click -> {
            bench.fields().set(Setting.TARGET_ROIS, FieldValues.listOf(firingRois));
            bench.status()
                    .begin("The Cells page now lists " + firingRois.length
                            + " targets. Empty the list to target all again.");
        });
        JPanel form = new Form(bench.fields())
                .note("Optional. Tests give the protocol's pulse or train, within its limits, and wait for no trigger.")
                .texts(Setting.TEST_REPEATS)
                .wide(arm.box)
                .heading("One cell")
                .texts(Setting.TEST_ROI, Setting.TEST_MILLIWATTS)
                .wide(Form.line(show, shot))
                .heading("Who fires, and at what power")
                .texts(Setting.SERIES_MILLIWATTS)
                .wide(Form.line(series))
                .wide(Form.line(adopt))
                .note("The series lights every target in groups, from the weakest power up.")
                .panel();
        form.setPreferredSize(new Dimension(320, 0));
        panel.add(form, BorderLayout.WEST);
        panel.add(display.panel(), BorderLayout.CENTER);
        refreshButtons();
    }

    @Override
    public String title() {
        return "Test";
    }

    @Override
    public JComponent panel() {
        return panel;
    }

    @Override
    public void check(Runnable passed) {
        bench.status().begin("Try a dry run, then arm the laser and start.");
        passed.run();
    }

    @Override
    public boolean isArmed() {
        return arm.isReady();
    }

    @Override
    public void disarm() {
        arm.disarm();
    }

    @Override
    public void jobEnded() {
        arm.jobEnded();
    }

    @Override
    public void reset(boolean practice) {
        firingRois = new int[0];
        display.clear();
        refreshButtons();
    }

    private void refreshButtons() {
        Locks.set(shot, "disarmed", !arm.isReady());
        Locks.set(series, "disarmed", !arm.isReady());
        Locks.set(adopt, "none", firingRois.length == 0);
    }

    private void showCells() {
        bench.start(
                "Reading the cells",
                (answers, task) -> {
                    Microscope microscope = Choices.microscope(bench.studio(), answers);
                    Segmentation cells = Choices.cells(microscope, answers, task);
                    BufferedImage image = Pictures.of(
                            cells, Choices.calibration(microscope, answers).camera());
                    return (Runnable) () -> {
                        display.begin(false, -1);
                        display.showCells(cells.cells(), image);
                        bench.status().say("Click a cell, arm the laser, and press Test shot.");
                    };
                },
                Runnable::run);
    }

    private void launch(boolean isSeries) {
        if (!arm.spend()) {
            return;
        }
        firingRois = isSeries ? new int[0] : firingRois;
        refreshButtons();
        bench.start("Starting the test", (answers, task) -> give(isSeries, answers, task), results -> {
            if (isSeries) {
                firingRois = Arrays.stream(results.firing())
                        .map(cell -> results.rois.get(cell).number())
                        .toArray();
                refreshButtons();
            }
            bench.status()
                    .say((isSeries ? describeSeries(results) : describeShot(results)) + " The test gave "
                            + Numbers.brief(results.millijoules()) + " mJ.");
        });
    }

    private ShotResults give(boolean isSeries, FieldValues answers, JobRunner.Task task) throws InterruptedException {
        Microscope microscope = Choices.microscope(bench.studio(), answers);
        Calibration calibration = Choices.calibration(microscope, answers);
        Segmentation cells = Choices.cells(microscope, answers, task);
        Protocol protocol = Choices.protocol(answers, cells.cells());
        int[] rois = isSeries ? protocol.targetRois() : new int[] {answers.integer(Setting.TEST_ROI)};
        double[] powers = isSeries
                ? seriesPowers(answers, protocol)
                : new double[] {answers.number(Setting.TEST_MILLIWATTS, protocol.cellMilliwatts())};
        ShotSession session = new ShotSession(
                microscope,
                calibration,
                cells,
                new ShotPlan(protocol, rois, powers, answers.integer(Setting.TEST_REPEATS)));
        task.stopBy(session::stop);
        SwingUtilities.invokeLater(
                () -> display.begin(isSeries, isSeries ? -1 : cells.cells().cellOf(rois[0])));
        AtomicReference<@Nullable ShotResults> latest = new AtomicReference<>();
        try {
            session.give(task, results -> {
                latest.set(results);
                SwingUtilities.invokeLater(
                        display.render(results, calibration.camera().widthPixels()));
            });
        } finally {
            record(latest.get(), answers, task);
        }
        return Objects.requireNonNull(latest.get());
    }

    private static double[] seriesPowers(FieldValues answers, Protocol protocol) {
        return answers.has(Setting.SERIES_MILLIWATTS)
                ? answers.numbers(Setting.SERIES_MILLIWATTS)
                : Vectors.of(USUAL_POWERS, step -> protocol.cellMilliwatts() * (step + 1) / USUAL_POWERS);
    }

    /** Light that was given is written down however the test ended, and a failure to do so hides nothing else. */
    private static void record(@Nullable ShotResults results, FieldValues answers, Progress progress) {
        if (results == null || results.shots.isEmpty()) {
            return;
        }
        try {
            Path file = Choices.datedPath(answers, "test-shots_", ".csv");
            Files.createDirectories(answers.path(Setting.FOLDER));
            results.write(file);
            progress.warn("The shots are listed in " + file + ".");
        } catch (BadInputException | IOException failure) {
            progress.warn("The shots were not written down. Check 'Save in' on the Run page. " + failure.getMessage());
        }
    }

    private static String describeShot(ShotResults results) {
        int cell = results.shots.get(0).cells[0];
        double power = results.milliwatts[0];
        return "ROI " + results.rois.get(cell).number()
                + (results.firing().length > 0 ? " fires" : " was not seen to fire") + " at " + plain(power)
                + " mW: its dF/F changed by " + String.format(Locale.ROOT, "%+.2f", results.meanResponse(cell, power))
                + ", on average over " + results.shots.size() + (results.shots.size() == 1 ? " shot." : " shots.");
    }

    private static String describeSeries(ShotResults results) {
        long tested = IntStream.range(0, results.rois.size())
                .filter(results::wasTested)
                .count();
        if (results.firing().length == 0) {
            return "None of " + tested
                    + " cells was seen to fire. Check the calibration, the focus and the opsin before you raise the power.";
        }
        double enough = results.sufficientMilliwatts();
        return results.firing().length + " of " + tested + " cells fire"
                + (enough < results.milliwatts[results.milliwatts.length - 1]
                        ? ", and " + plain(enough) + " mW a cell is enough for nine in ten of those."
                        : ". Some needed the highest power tried, " + plain(enough) + " mW a cell.");
    }
}
