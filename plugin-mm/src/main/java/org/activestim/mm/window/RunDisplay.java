package org.activestim.mm.window;

import static org.activestim.mm.window.Form.captioned;
import static org.activestim.report.Numbers.brief;

import java.awt.BorderLayout;
import java.awt.Font;
import java.awt.GridLayout;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import javax.swing.BorderFactory;
import javax.swing.Box;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JPanel;
import org.activestim.estimate.Connectivity;
import org.activestim.figure.ColourBar;
import org.activestim.figure.MatrixPlot;
import org.activestim.figure.XyPlot;
import org.activestim.loop.DoseLimits;
import org.activestim.loop.Protocol;
import org.activestim.loop.Snapshot;
import org.activestim.results.Connections;
import org.jspecify.annotations.Nullable;

/** The field with its cells, the matrix, precision, dose and frames, drawn from snapshots. */
final class RunDisplay {
    private static final String PACING = "Late / held trials";
    private static final String[] READOUTS = {
        "Trial",
        "Time left",
        "Cells that fire",
        "Last light",
        "Average power",
        "Total dose",
        "Dropped frames",
        PACING,
        "Motion"
    };

    private final FieldPanel field = new FieldPanel("The field appears here");
    private final JComboBox<String> overlay =
            Locks.exempt(new JComboBox<>(new String[] {CellMarks.FIRING, CellMarks.DOSE, CellMarks.TARGETS}));
    private final JLabel pacing = new JLabel(PACING);
    private final FigurePanel matrix = new FigurePanel("The matrix appears after the first fit", 340);
    private final FigurePanel precision = new FigurePanel("The precision appears here", 220);
    private final List<JLabel> readouts = new ArrayList<>();
    private final JPanel panel = new JPanel(new BorderLayout(0, 6));
    private @Nullable CellMarks marks;
    private volatile @Nullable Connectivity drawn;
    private volatile Runnable showDrawn = () -> {};

    RunDisplay() {
        overlay.setName("overlay");
        overlay.addActionListener(change -> showMarks());
        Box views = Box.createHorizontalBox();
        views.add(captioned(overlay, field.panel()));
        views.add(Box.createHorizontalStrut(8));
        views.add(captioned(new JLabel("Connectivity, faded where uncertain"), matrix));
        views.add(Box.createHorizontalStrut(8));
        views.add(captioned(new JLabel("Precision"), precision));
        JPanel numbers = new JPanel(new GridLayout(1, 0, 6, 0));
        for (String name : READOUTS) {
            JLabel readout = new JLabel("-");
            readout.setName(name);
            readout.setFont(readout.getFont().deriveFont(Font.BOLD));
            readouts.add(readout);
            numbers.add(captioned(name.equals(PACING) ? pacing : new JLabel(name), readout));
        }
        matrix.setToolTipText("Red is excitation and blue suppression, on the same scale");
        panel.setBorder(BorderFactory.createEmptyBorder(0, 10, 4, 10));
        panel.add(views, BorderLayout.CENTER);
        panel.add(numbers, BorderLayout.SOUTH);
    }

    JComponent panel() {
        return panel;
    }

    void clear() {
        drawn = null;
        showDrawn = () -> {};
        marks = null;
        field.clear();
        matrix.clear();
        precision.clear();
        readouts.forEach(readout -> readout.setText("-"));
    }

    /** Makes the images on the calling thread, and returns the little that the Swing thread must do. */
    Runnable render(Snapshot now, Protocol protocol) {
        float[] pixels = now.field();
        BufferedImage image = pixels.length == 0 ? null : Pictures.grey(pixels, now.fieldWidthPixels());
        CellMarks cells = new CellMarks(now);
        Runnable showFit = renderFit(now);
        XyPlot errors = errors(now, protocol);
        String[] texts = texts(now, protocol, cells);
        return () -> {
            marks = cells;
            field.display(image, now.rois(), cells::about);
            showMarks();
            pacing.setText(protocol.triggered() ? "Ignored triggers" : PACING);
            precision.display(errors);
            showFit.run();
            for (int index = 0; index < texts.length; index++) {
                readouts.get(index).setText(texts[index]);
            }
        };
    }

    private void showMarks() {
        if (marks != null) {
            marks.show(Fields.chosen(overlay), field);
        }
    }

    private Runnable renderFit(Snapshot now) {
        Connectivity fit = now.connectivity().orElse(null);
        if (fit == null || Arrays.stream(now.fitTrialCounts()).sum() == 0 || fit == drawn) {
            return showDrawn;
        }
        drawn = fit;
        Connections listed = Connections.find(fit, Connections.USUAL_RATE, 0);
        MatrixPlot plot =
                MatrixPlot.ofFit(fit, listed, ColourBar.signed(ColourBar.limitFor(fit.effects(), listed), "Effect"));
        matrix.prepare(plot);
        showDrawn = () -> matrix.display(plot);
        return showDrawn;
    }

    private static XyPlot errors(Snapshot now, Protocol protocol) {
        XyPlot plot = new XyPlot("Trials", "Expected relative error")
                .holding(0, 0)
                .holding(protocol.trialCount(), 1)
                .line("", now.fitTrialCounts(), now.fitErrors());
        double target = protocol.targetError();
        return target > 0
                ? plot.reference("target", new double[] {0, protocol.trialCount()}, new double[] {target, target})
                : plot;
    }

    private static String[] texts(Snapshot now, Protocol protocol, CellMarks cells) {
        DoseLimits limits = protocol.limits();
        return new String[] {
            now.trialCount() + " of " + protocol.trialCount(),
            now.state().hasEnded() ? "-" : clock(now.secondsLeft()),
            cells.firingCount(),
            String.format(Locale.ROOT, "%.0f mW, %.0f ms", now.pulseMilliwatts(), now.pulseMillis()),
            String.format(Locale.ROOT, "%.1f of %s mW", now.averageMilliwatts(), brief(limits.averageMilliwatts())),
            String.format(Locale.ROOT, "%.0f mJ", now.totalMillijoules()),
            now.droppedFrames() + " of " + now.frameCount(),
            protocol.triggered()
                    ? Integer.toString(now.ignoredTriggers())
                    : now.lateTrials() + " / " + now.heldTrials(),
            String.format(Locale.ROOT, "%.1f pixels", now.motionPixels())
        };
    }

    private static String clock(double seconds) {
        long whole = Math.round(seconds);
        return Double.isNaN(seconds)
                ? "-"
                : whole >= 600 ? Math.round(seconds / 60) + " min" : whole / 60 + " min " + whole % 60 + " s";
    }
}
