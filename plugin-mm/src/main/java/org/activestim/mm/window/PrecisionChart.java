package org.activestim.mm.window;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Dimension;
import javax.swing.JComponent;
import org.jfree.chart.ChartPanel;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.plot.ValueMarker;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.xy.DefaultXYDataset;

/** The expected error of each fit against its trials. */
final class PrecisionChart {
    private final DefaultXYDataset errors = new DefaultXYDataset();
    private final XYPlot plot;
    private final ChartPanel panel;

    PrecisionChart() {
        NumberAxis trials = new NumberAxis("Trials");
        trials.setStandardTickUnits(NumberAxis.createIntegerTickUnits());
        NumberAxis error = new NumberAxis("Expected relative error");
        error.setRange(0, 1.05);
        error.setTickUnit(new NumberTickUnit(0.2));
        XYLineAndShapeRenderer line = new XYLineAndShapeRenderer(true, false);
        line.setSeriesPaint(0, new Color(0x0072B2));
        line.setSeriesStroke(0, new BasicStroke(2));
        plot = new XYPlot(errors, trials, error, line);
        JFreeChart chart = new JFreeChart(null, null, plot, false);
        chart.setBackgroundPaint(Color.WHITE);
        panel = new ChartPanel(chart);
        panel.setMinimumDrawWidth(0);
        panel.setMinimumDrawHeight(0);
        panel.setMouseZoomable(false);
        // Its menu opens modal dialogs, which would block Stop.
        panel.setPopupMenu(null);
        panel.setPreferredSize(new Dimension(280, 280));
        frame(100, 0);
    }

    JComponent panel() {
        return panel;
    }

    void clear() {
        errors.removeSeries("error");
    }

    /** A target of 0 is none. */
    void frame(int trialCount, double targetError) {
        plot.getDomainAxis().setRange(0, trialCount * 1.05);
        plot.clearRangeMarkers();
        if (targetError > 0) {
            plot.addRangeMarker(new ValueMarker(targetError, PictureView.ORANGE, new BasicStroke(2)));
        }
    }

    void show(double[] trialCounts, double[] expectedErrors) {
        errors.addSeries("error", new double[][] {trialCounts, expectedErrors});
    }
}
