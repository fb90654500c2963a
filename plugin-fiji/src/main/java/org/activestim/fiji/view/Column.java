package org.activestim.fiji.view;

import java.awt.Color;
import java.awt.Component;
import java.awt.Dimension;
import java.awt.EventQueue;
import java.awt.Insets;
import java.awt.Rectangle;
import java.util.Arrays;
import java.util.List;
import javax.swing.BorderFactory;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JTextArea;
import javax.swing.Scrollable;
import org.activestim.task.Internal;

/** Parts one below another, each as wide as the column and as tall as it then needs. */
@Internal
public final class Column extends JPanel implements Scrollable {
    private static final long serialVersionUID = 1L;
    private static final int SCROLL_STEP_POINTS = 16;

    private final int gapPoints;
    private int settledWidth;

    public Column(int gapPoints, Component... parts) {
        super(null);
        this.gapPoints = gapPoints;
        setOpaque(false);
        Arrays.stream(parts).forEach(this::add);
    }

    /** On white, with a margin and a scroll bar when it needs one. */
    public JScrollPane scrolling(int marginPoints) {
        setBorder(BorderFactory.createEmptyBorder(marginPoints, marginPoints, marginPoints, marginPoints));
        JScrollPane pane =
                new JScrollPane(this, JScrollPane.VERTICAL_SCROLLBAR_AS_NEEDED, JScrollPane.HORIZONTAL_SCROLLBAR_NEVER);
        pane.setBorder(BorderFactory.createEmptyBorder());
        pane.getViewport().setBackground(Color.WHITE);
        return pane;
    }

    public void replaceWith(List<? extends Component> parts) {
        removeAll();
        parts.forEach(this::add);
        revalidate();
        repaint();
    }

    @Override
    public void doLayout() {
        if (arrange() != getHeight() && getParent() != null && getWidth() != settledWidth) {
            // The parent measured this column at another width.
            settledWidth = getWidth();
            EventQueue.invokeLater(this::revalidate);
        }
    }

    @Override
    public Dimension getPreferredSize() {
        Insets margin = getInsets();
        int widest = Arrays.stream(getComponents())
                .filter(part -> part.isVisible() && !(part instanceof JTextArea))
                .mapToInt(part -> part.getPreferredSize().width)
                .max()
                .orElse(0);
        return new Dimension(widest + margin.left + margin.right, arrange());
    }

    @Override
    public Dimension getMinimumSize() {
        return new Dimension(0, getPreferredSize().height);
    }

    /** Returns the height that it took. */
    private int arrange() {
        Insets margin = getInsets();
        int width = getWidth() - margin.left - margin.right;
        int top = margin.top;
        int gap = 0;
        for (Component part : getComponents()) {
            if (part.isVisible()) {
                if (width > 0) {
                    part.setSize(width, Math.max(1, part.getHeight())); // wrapped text knows its height only then
                }
                int height = part.getPreferredSize().height;
                top += height > 0 ? gap : 0;
                part.setBounds(margin.left, top, Math.max(0, width), height);
                top += height;
                gap = height > 0 ? gapPoints : gap;
            }
        }
        return top + margin.bottom;
    }

    @Override
    public Dimension getPreferredScrollableViewportSize() {
        return getPreferredSize();
    }

    @Override
    public int getScrollableUnitIncrement(Rectangle visible, int orientation, int direction) {
        return SCROLL_STEP_POINTS;
    }

    @Override
    public int getScrollableBlockIncrement(Rectangle visible, int orientation, int direction) {
        return visible.height;
    }

    @Override
    public boolean getScrollableTracksViewportWidth() {
        return true;
    }

    @Override
    public boolean getScrollableTracksViewportHeight() {
        return false;
    }
}
