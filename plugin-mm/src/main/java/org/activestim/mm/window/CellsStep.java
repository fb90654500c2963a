package org.activestim.mm.window;

import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.swing.JButton;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JFileChooser;
import javax.swing.JPanel;
import org.activestim.holography.Calibration;
import org.activestim.holography.Reach;
import org.activestim.mm.session.Microscope;
import org.activestim.recording.Roi;
import org.activestim.recording.Segmentation;
import org.activestim.task.Progress;

/** Chooses the cells, and shows which of them the light can reach. */
final class CellsStep implements StepPage {
    private final JobRunner bench;
    private final JPanel panel = new JPanel(new BorderLayout());
    private final FieldPanel view = new FieldPanel("The cells appear here");
    private final JComboBox<String> source;
    private final JComponent folder;

    CellsStep(JobRunner bench) {
        this.bench = bench;
        source = bench.fields().choice(Setting.CELL_SOURCE, Choices.SUITE2P, Choices.ROI_MANAGER);
        folder = bench.fields().file(Setting.SUITE2P, JFileChooser.FILES_AND_DIRECTORIES);
        source.addActionListener(
                change -> Locks.set(folder, "source", Fields.chosen(source).equals(Choices.ROI_MANAGER)));
        JButton show = new JButton("Show cells");
        show.addActionListener(click -> check(() -> {}));
        JPanel form = new Form(bench.fields())
                .heading("Cells")
                .row(Setting.CELL_SOURCE, source)
                .row(Setting.SUITE2P, folder)
                .note("The cells are moved to match today's image when the run starts. That works best with Suite2p's"
                        + " mean image, so draw ROI Manager outlines on an image from today.")
                .wide(Form.line(show))
                .heading("Optional")
                .texts(Setting.TARGET_ROIS, Setting.SENDER_ROIS, Setting.RESPONDER_ROIS)
                .panel();
        form.setPreferredSize(new Dimension(520, 0));
        panel.add(form, BorderLayout.WEST);
        panel.add(view.panel(), BorderLayout.CENTER);
    }

    @Override
    public String title() {
        return "Cells";
    }

    @Override
    public JComponent panel() {
        return panel;
    }

    @Override
    public void check(Runnable passed) {
        bench.start("Reading the cells", (answers, task) -> survey(answers, task), show -> {
            show.run();
            passed.run();
        });
    }

    @Override
    public void reset(boolean practice) {
        Locks.set(source, "practice", practice);
        Locks.set(folder, "practice", practice);
        view.clear();
    }

    /** Returns what the Swing thread must do to show it. */
    private Runnable survey(FieldValues answers, Progress progress) {
        Microscope microscope = Choices.microscope(bench.studio(), answers);
        Segmentation cells = Choices.cells(microscope, answers, progress);
        Stream.of(Setting.TARGET_ROIS, Setting.SENDER_ROIS, Setting.RESPONDER_ROIS)
                .forEach(list -> answers.rois(list, cells.cells()));
        Calibration calibration = Choices.calibration(microscope, answers);
        BufferedImage image = Pictures.of(cells, calibration.camera());
        List<PictureView.Ring> rings = new ArrayList<>();
        Map<Reach, Integer> counts = new EnumMap<>(Reach.class);
        for (Roi cell : cells.cells().asList()) {
            Reach reach = calibration.reach(cell.centreXPixels(), cell.centreYPixels(), cell.plane());
            counts.merge(reach, 1, Integer::sum);
            rings.add(Pictures.ring(cell, reach == Reach.REACHABLE ? PictureView.BLUE : PictureView.ORANGE, 1.5f));
        }

        List<String> parts = new ArrayList<>();
        counts.forEach((reach, count) -> parts.add(count + " " + reach.words()));
        return () -> {
            view.display(image, cells.cells(), cell -> "");
            view.mark(
                    rings,
                    FieldPanel.key(PictureView.BLUE, "can be stimulated"),
                    FieldPanel.key(PictureView.ORANGE, "out of the light's reach: only recorded"));
            bench.status().say(rings.size() + " cells: " + String.join(", ", parts) + ".");
        };
    }
}
