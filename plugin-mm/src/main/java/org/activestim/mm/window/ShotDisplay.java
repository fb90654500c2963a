package org.activestim.mm.window;

import static org.activestim.loop.support.Checks.plain;

import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.GridLayout;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import javax.swing.BorderFactory;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JPanel;
import org.activestim.figure.XyPlot;
import org.activestim.linalg.Vectors;
import org.activestim.loop.probe.Shot;
import org.activestim.loop.probe.ShotResults;
import org.activestim.recording.Rois;
import org.jspecify.annotations.Nullable;

/** The field with the cells that fired, and beside it a cell's traces and triggered image, or a power series' curves. */
final class ShotDisplay {
    private final FieldPanel field = new FieldPanel("Press Show cells, then click one");
    private final JLabel upperCaption = new JLabel(" ");
    private final JLabel lowerCaption = new JLabel(" ");
    private final FigurePanel upper = new FigurePanel("The trace appears here", 300);
    private final FigurePanel curve = new FigurePanel("Click a cell for its responses", 300);
    private final PictureView closeUp = new PictureView("The triggered image appears here");
    private final JPanel lower = new JPanel(new BorderLayout());
    private final JPanel panel = new JPanel(new GridLayout(1, 2, 8, 0));
    private Rois cells = Rois.numbered(0);
    private @Nullable ShotResults results;
    private boolean isSeries;
    private int chosen = -1;

    /** {@code onChoice} hears the number of each ROI that is clicked. */
    ShotDisplay(IntConsumer onChoice) {
        JPanel plots = new JPanel(new GridLayout(2, 1, 0, 6));
        plots.add(Form.captioned(upperCaption, upper));
        plots.add(Form.captioned(lowerCaption, lower));
        panel.add(field.panel());
        panel.add(plots);
        panel.setBorder(BorderFactory.createEmptyBorder(8, 0, 2, 10));
        field.onCellClick(cell -> {
            chosen = cell;
            onChoice.accept(cells.get(cell).number());
            refresh();
        });
        clear();
    }

    JComponent panel() {
        return panel;
    }

    void clear() {
        cells = Rois.numbered(0);
        field.clear();
        begin(false, -1);
    }

    /** Forgets the last test. {@code cell} is the chosen one, or -1. */
    void begin(boolean series, int cell) {
        results = null;
        isSeries = series;
        chosen = cell;
        upperCaption.setText(series ? "Cells that fire, by power" : "Trace");
        lowerCaption.setText(series ? "Response by power" : "Triggered image");
        upper.clear();
        curve.clear();
        closeUp.display(null, Collections.emptyList());
        lower.removeAll();
        lower.add(series ? curve : closeUp);
        lower.revalidate();
        lower.repaint();
    }

    void showCells(Rois shown, BufferedImage image) {
        cells = shown;
        field.display(image, cells, this::about);
        refresh();
    }

    /** Makes the images on the calling thread, and returns the little that the Swing thread must do. */
    Runnable render(ShotResults latest, int widthPixels) {
        if (latest.field.length == 0) {
            return () -> {};
        }
        BufferedImage image = Pictures.grey(latest.field, widthPixels);
        Consumer<PictureView> change = latest.triggeredImage.length == 0
                ? view -> {}
                : Pictures.changeAround(
                        latest.rois.get(latest.shots.get(0).cells[0]), latest.triggeredImage, widthPixels);
        return () -> {
            results = latest;
            change.accept(closeUp);
            showCells(latest.rois, image);
        };
    }

    private String about(int cell) {
        if (results == null || !results.wasTested(cell)) {
            return "";
        }
        double threshold = results.thresholdMilliwatts(cell);
        return Double.isNaN(threshold)
                ? ": not seen to fire"
                : ": fires " + (isSeries ? "from " : "at ") + plain(threshold) + " mW";
    }

    private void refresh() {
        List<PictureView.Ring> rings = new ArrayList<>();
        List<String> keys = new ArrayList<>();
        ShotResults known = results;
        for (int cell = 0; cell < cells.size(); cell++) {
            if (known != null && known.wasTested(cell)) {
                rings.add(Pictures.ring(cells.get(cell), colourOf(known, known.thresholdMilliwatts(cell)), 2));
            } else {
                rings.add(Pictures.ring(cells.get(cell), Color.GRAY, 1));
            }
        }
        if (chosen >= 0 && chosen < cells.size()) {
            PictureView.Ring inner = rings.get(chosen);
            rings.add(new PictureView.Ring(
                    inner.xPixels, inner.yPixels, 1.6 * inner.radiusPixels, PictureView.ORANGE, 2, ""));
        }
        if (known != null && !known.shots.isEmpty()) {
            keys.add(isSeries ? "Fires from (mW)" : "Fires at (mW)");
            Arrays.stream(known.milliwatts)
                    .forEach(power -> keys.add(FieldPanel.key(colourOf(known, power), plain(power))));

            keys.add(FieldPanel.key(PictureView.PINK, "not seen"));
            plot(known);
        }
        field.mark(rings, keys.toArray(new String[0]));
    }

    private static Color colourOf(ShotResults known, double milliwatts) {
        return Double.isNaN(milliwatts)
                ? PictureView.PINK
                : Pictures.ramp(1
                        - 0.8
                                * Arrays.binarySearch(known.milliwatts, milliwatts)
                                / Math.max(1, known.milliwatts.length - 1));
    }

    private void plot(ShotResults known) {
        if (!isSeries) {
            upperCaption.setText(
                    "ROI " + cells.get(known.shots.get(0).cells[0]).number() + ": each shot, and their mean");
            lowerCaption.setText("Triggered image: red brightened, blue dimmed");
            upper.display(traces(known.shots));
            return;
        }
        double[] powers = Arrays.stream(known.milliwatts)
                .filter(power -> power <= known.shots.get(known.shots.size() - 1).cellMilliwatts)
                .toArray();
        double[] counts = Vectors.of(powers.length, level -> known.firingAt(powers[level]).length);
        upper.display(byPower(known, "Cells that fire", powers, counts)
                .holding(
                        0,
                        IntStream.range(0, cells.size())
                                .filter(known::wasTested)
                                .count()));
        if (chosen >= 0 && chosen < cells.size()) {
            lowerCaption.setText("ROI " + cells.get(chosen).number() + about(chosen));
            curve.display(byPower(
                            known,
                            "Mean rise (dF/F)",
                            powers,
                            Vectors.of(powers.length, level -> known.meanResponse(chosen, powers[level])))
                    .holding(0, usualRise(known, powers[powers.length - 1])));
        }
    }

    /** Of the cells that fire. On this scale a silent cell's curve looks flat. */
    private static double usualRise(ShotResults known, double milliwatts) {
        return Arrays.stream(known.firing())
                .mapToDouble(cell -> known.meanResponse(cell, milliwatts))
                .filter(Double::isFinite)
                .average()
                .orElse(0);
    }

    private static XyPlot byPower(ShotResults known, String label, double[] powers, double[] values) {
        return new XyPlot("Power per cell (mW)", label)
                .holding(0, 0)
                .holding(known.milliwatts[known.milliwatts.length - 1], 0)
                .line("", powers, values)
                .points("", powers, values);
    }

    /** The mean is taken at the first shot's frames, from each other shot's nearest. */
    private static XyPlot traces(List<Shot> shots) {
        Shot first = shots.get(0);
        XyPlot plot = new XyPlot("Time from the onset (s)", "dF/F").stripe("light", 0, first.pulse.millis() / 1000);
        shots.forEach(shot -> plot.reference("", shot.seconds, shot.trace));
        return plot.line(
                "",
                first.seconds,
                Vectors.of(
                        first.seconds.length,
                        frame -> shots.stream()
                                .filter(shot -> shot.seconds.length > 0)
                                .mapToDouble(shot -> nearest(shot, first.seconds[frame]))
                                .average()
                                .orElse(Double.NaN)));
    }

    private static double nearest(Shot shot, double seconds) {
        int best = 0;
        for (int frame = 1; frame < shot.seconds.length; frame++) {
            best = Math.abs(shot.seconds[frame] - seconds) < Math.abs(shot.seconds[best] - seconds) ? frame : best;
        }
        return shot.trace[best];
    }
}
