package org.activestim.fiji.workbench;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.GridLayout;
import java.awt.geom.Rectangle2D;
import java.util.Map;
import javax.swing.JComponent;
import javax.swing.JPanel;
import org.activestim.figure.Canvas;
import org.activestim.figure.Colours;
import org.activestim.figure.Drawing;
import org.activestim.figure.GraphicsCanvas;
import org.activestim.fiji.view.Column;

/** Drawings under their titles, in rows. */
final class Gallery {
    private static final int MOST_IN_SIGHT = 4;
    private static final int SCROLLED_HEIGHT_POINTS = 270;

    private Gallery() {}

    static JComponent of(Map<String, Drawing> drawings) {
        JPanel grid = new JPanel(new GridLayout(0, Math.min(2, drawings.size()), 1, 1));
        grid.setBackground(Color.WHITE);
        drawings.forEach((title, drawing) -> grid.add(new Picture(title, drawing)));
        return drawings.size() <= MOST_IN_SIGHT ? grid : new Column(0, grid).scrolling(0);
    }

    private static final class Picture extends JComponent {
        private static final long serialVersionUID = 1L;

        private final String title;
        private final transient Drawing drawing;

        Picture(String title, Drawing drawing) {
            this.title = title;
            this.drawing = drawing;
            setName(title);
            setPreferredSize(new Dimension(1, SCROLLED_HEIGHT_POINTS));
        }

        @Override
        protected void paintComponent(Graphics screen) {
            Graphics2D pen = (Graphics2D) screen.create();
            Canvas canvas = new GraphicsCanvas(pen);
            canvas.text(title, 12, 24, Canvas.LEFT, Colours.INK, 13, true);
            drawing.paint(canvas, new Rectangle2D.Double(6, 42, getWidth() - 12, getHeight() - 50));
            pen.dispose();
        }
    }
}
