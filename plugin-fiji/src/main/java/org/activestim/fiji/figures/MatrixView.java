package org.activestim.fiji.figures;

import java.awt.geom.Ellipse2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.activestim.figure.Canvas;
import org.activestim.figure.Colours;
import org.activestim.figure.MatrixPlot;
import org.activestim.formats.text.CsvWriter;
import org.activestim.recording.MatrixLayout;
import org.activestim.report.Numbers;
import org.jspecify.annotations.Nullable;

/** Every pair, with the chosen cell's row and column marked. */
final class MatrixView extends View {
    private static final int GUIDE = Colours.translucent(0, 0.43);

    private final boolean marksScene;
    private List<Object> drawnFor = Collections.emptyList();
    private @Nullable MatrixPlot plot;

    MatrixView(boolean marksScene) {
        super("matrix", "Connectivity");
        this.marksScene = marksScene;
    }

    MatrixView() {
        this(true);
    }

    @Override
    void draw(Scene scene, Zoom zoom, Figure figure) {
        String count = scene.fit.result.isRejected()
                ? ": rejected"
                : scene.fit.isTested()
                        ? ": " + Numbers.count(scene.connections().size()) + " connections"
                        : "";
        Rectangle2D room = figure.heading(title() + count, scene.fadingNote());
        List<Object> wanted = Arrays.asList(scene.fit, scene.connections().size());
        if (plot == null || !wanted.equals(drawnFor)) {
            plot = MatrixPlot.ofFit(scene.fit.result.connectivity(), scene.connections(), scene.fit.colours);
            drawnFor = wanted;
        }
        Rectangle2D frame = MatrixPlot.frameIn(room);
        Rectangle2D whole = zoom.whole(frame);
        plot.paint(figure.canvas, room, whole);
        double wide = whole.getWidth() / scene.fit.axes().targetCount();
        double tall = whole.getHeight() / scene.fit.axes().recordedCount();
        if (marksScene) {
            figure.canvas.clipped(frame, () -> mark(scene, figure.canvas, frame, whole, wide, tall));
        }
        figure.respond(frame, point -> Optional.of(spot(scene, point, whole, wide, tall)));
    }

    @Override
    void writeTable(Scene scene, Path file) {
        MatrixLayout axes = scene.fit.axes();
        int columns = axes.targetCount();
        String[] header = IntStream.rangeClosed(0, columns)
                .mapToObj(column -> column == 0
                        ? "responder_roi"
                        : "stimulated_"
                                + scene.fit
                                        .rois()
                                        .label(axes.unitOf(column - 1))
                                        .replace(' ', '_'))
                .toArray(String[]::new);
        try (CsvWriter table = new CsvWriter(file, header)) {
            Object[] row = new Object[columns + 1];
            for (int responder = 0; responder < axes.recordedCount(); responder++) {
                row[0] = scene.fit.number(responder);
                for (int column = 0; column < columns; column++) {
                    row[column + 1] = scene.fit.effect(responder, axes.unitOf(column));
                }
                table.row(row);
            }
        }
    }

    private static Spot spot(Scene scene, Point2D point, Rectangle2D whole, double wide, double tall) {
        MatrixLayout axes = scene.fit.axes();
        int from = axes.unitOf(Math.min(axes.targetCount() - 1, (int) ((point.getX() - whole.getX()) / wide)));
        int to = Math.min(axes.recordedCount() - 1, (int) ((point.getY() - whole.getY()) / tall));
        return new Spot(
                scene.pairName(from, to) + ": " + scene.describe(from, to),
                now -> now.withCell(from).withPair(from, to),
                now -> now.withCell(to).withPair(from, to));
    }

    private static void mark(
            Scene scene, Canvas canvas, Rectangle2D frame, Rectangle2D whole, double wide, double tall) {
        MatrixLayout axes = scene.fit.axes();
        if (axes.isTarget(scene.cell())) {
            double band = Math.max(wide, 2) + 1;
            double left = whole.getX() + (axes.columnOf(scene.cell()) + 0.5) * wide - band / 2;
            canvas.stroke(new Rectangle2D.Double(left, frame.getY() - 1, band, frame.getHeight() + 2), GUIDE, 0.6);
        }
        if (axes.isRecorded(scene.cell())) {
            double band = Math.max(tall, 2) + 1;
            double top = whole.getY() + (scene.cell() + 0.5) * tall - band / 2;
            canvas.stroke(new Rectangle2D.Double(frame.getX() - 1, top, frame.getWidth() + 2, band), GUIDE, 0.6);
        }
        double radius = Math.max(5, 0.8 * Math.min(wide, tall));
        Ellipse2D ring = new Ellipse2D.Double(
                whole.getX() + (axes.columnOf(scene.stimulated()) + 0.5) * wide - radius,
                whole.getY() + (scene.responder() + 0.5) * tall - radius,
                2 * radius,
                2 * radius);
        canvas.stroke(ring, Colours.WHITE, 4);
        canvas.stroke(ring, Colours.INK, 2);
    }
}
