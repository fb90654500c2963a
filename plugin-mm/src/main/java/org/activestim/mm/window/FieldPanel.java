package org.activestim.mm.window;

import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.Font;
import java.awt.GridLayout;
import java.awt.Point;
import java.awt.event.MouseEvent;
import java.awt.event.MouseMotionAdapter;
import java.awt.geom.Point2D;
import java.awt.image.BufferedImage;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JSlider;
import org.activestim.recording.Rois;
import org.jspecify.annotations.Nullable;

/** The field of view with its cells, a legend, and contrast and zoom, which work during a job too. */
final class FieldPanel {
    /** Steps of a slider that double the contrast or the zoom. */
    private static final double DOUBLING = 10;

    private static final int WHEEL_STEPS = 3;

    private final PictureView view;
    private final JSlider contrast = slider("Contrast");
    private final JSlider zoom = slider("Zoom");
    private final JLabel legend = new JLabel(" ");
    private final JPanel panel = new JPanel(new BorderLayout(0, 2));
    private @Nullable BufferedImage image;
    private List<PictureView.Ring> rings = Collections.emptyList();
    private Rois cells = Rois.numbered(0);
    private IntFunction<String> about = cell -> "";
    private @Nullable Point wheelAt;

    FieldPanel(String placeholder) {
        view = new PictureView(placeholder);
        view.setName("field");
        contrast.addChangeListener(change -> refresh());
        zoom.setToolTipText("Or turn the mouse wheel over the field. Drag to move it");
        zoom.addChangeListener(change -> view.zoom(
                factor(zoom), wheelAt == null ? new Point(view.getWidth() / 2, view.getHeight() / 2) : wheelAt));
        view.addMouseWheelListener(turn -> {
            wheelAt = turn.getPoint();
            zoom.setValue(zoom.getValue() - WHEEL_STEPS * turn.getWheelRotation());
            wheelAt = null;
        });
        view.addMouseMotionListener(new MouseMotionAdapter() {
            @Override
            public void mouseMoved(MouseEvent move) {
                view.setToolTipText(view.pixelAt(move.getPoint())
                        .flatMap(FieldPanel.this::cellAt)
                        .map(cell -> "ROI " + cells.get(cell).number() + about.apply(cell))
                        .orElse(null));
            }
        });
        JPanel sliders = new JPanel(new GridLayout(1, 2, 8, 0));
        sliders.add(labelled(contrast));
        sliders.add(labelled(zoom));
        JPanel below = new JPanel(new GridLayout(2, 1));
        legend.setName("legend");
        legend.setFont(legend.getFont().deriveFont(Font.PLAIN));
        below.add(legend);
        below.add(sliders);
        panel.add(view, BorderLayout.CENTER);
        panel.add(below, BorderLayout.SOUTH);
        panel.setPreferredSize(new Dimension(380, 280));
    }

    JComponent panel() {
        return panel;
    }

    /** Hears the index of each cell that is clicked. */
    void onCellClick(IntConsumer listener) {
        view.onClick(pixel -> cellAt(pixel).ifPresent(listener::accept));
    }

    /** {@code grey} is from {@link Pictures#grey}; {@code words} follow a cell's number when the mouse rests on it. */
    void display(@Nullable BufferedImage grey, Rois shownCells, IntFunction<String> words) {
        image = grey;
        cells = shownCells;
        about = words;
        refresh();
    }

    /** Each key is from {@link #key}. */
    void mark(List<PictureView.Ring> newRings, String... keys) {
        rings = newRings;
        legend.setText(keys.length == 0 ? " " : "<html><nobr>" + String.join(" &nbsp; ", keys));
        refresh();
    }

    void clear() {
        display(null, Rois.numbered(0), cell -> "");
        mark(Collections.emptyList());
    }

    /** One entry of the legend. */
    static String key(Color colour, String meaning) {
        return String.format(Locale.ROOT, "<font color=#%06x>&#9679;</font> %s", colour.getRGB() & 0xFFFFFF, meaning);
    }

    private void refresh() {
        view.display(image == null ? null : Pictures.stretched(image, factor(contrast)), rings);
    }

    private Optional<Integer> cellAt(Point2D pixel) {
        ToDoubleFunction<Integer> distance = cell ->
                pixel.distance(cells.get(cell).centreXPixels(), cells.get(cell).centreYPixels());
        return IntStream.range(0, cells.size())
                .boxed()
                .min(Comparator.comparingDouble(distance))
                .filter(cell -> distance.applyAsDouble(cell)
                        <= 2 * Pictures.ring(cells.get(cell), Color.BLACK, 1).radiusPixels);
    }

    private static double factor(JSlider slider) {
        return Math.pow(2, slider.getValue() / DOUBLING);
    }

    private static JSlider slider(String name) {
        JSlider slider = new JSlider(0, 30, 0);
        slider.setName(name);
        return slider;
    }

    private static JPanel labelled(JSlider slider) {
        JPanel panel = new JPanel(new BorderLayout(4, 0));
        panel.add(new JLabel(slider.getName()), BorderLayout.WEST);
        panel.add(slider, BorderLayout.CENTER);
        return panel;
    }
}
