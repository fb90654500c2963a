package org.activestim.fiji.view;

import ij.ImageListener;
import ij.ImagePlus;
import java.awt.Button;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.FlowLayout;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.Panel;
import java.awt.image.IndexColorModel;
import java.util.Optional;
import org.activestim.recording.Verdict;
import org.activestim.report.Numbers;

/** Under the matrix in ImageJ: the fit's verdict, the axes, and a colour bar that follows the image's contrast. */
final class MatrixLegend extends Panel implements ImageListener {
    private static final long serialVersionUID = 1L;
    private static final int BAR_POINTS = 256;

    private final transient ImagePlus image;
    private final transient Optional<Verdict.Level> level;

    MatrixLegend(ImagePlus image, Optional<Verdict.Level> level, Runnable onExplore) {
        super(new FlowLayout(FlowLayout.RIGHT, 4, 2));
        this.image = image;
        this.level = level;
        Button explore = new Button("Explore...");
        explore.addActionListener(click -> onExplore.run());
        add(explore);
    }

    @Override
    public void addNotify() {
        super.addNotify();
        ImagePlus.addImageListener(this);
    }

    @Override
    public void removeNotify() {
        ImagePlus.removeImageListener(this);
        super.removeNotify();
    }

    @Override
    public void imageUpdated(ImagePlus changed) {
        repaint();
    }

    @Override
    public void imageOpened(ImagePlus other) {}

    @Override
    public void imageClosed(ImagePlus other) {}

    @Override
    public Dimension getPreferredSize() {
        return new Dimension(BAR_POINTS + 100, 72);
    }

    @Override
    public void paint(Graphics screen) {
        Graphics2D pen = Style.smooth(screen);
        level.ifPresent(known -> {
            pen.setFont(Style.BOLD);
            pen.setColor(Notice.colour(known));
            pen.drawString(Notice.heading(known), 4, 14);
        });
        pen.setFont(Style.SMALL);
        pen.setColor(Style.INK);
        pen.drawString("Columns: stimulated. Rows: responding.", 4, 32);
        if (image.getProcessor() == null) {
            return;
        } // it is closing
        pen.drawString(Numbers.brief(image.getDisplayRangeMin()), 4, 67);
        pen.drawString("Effect", 4 + BAR_POINTS / 2 - 16, 67);
        String highest = Numbers.brief(image.getDisplayRangeMax());
        pen.drawString(highest, 4 + BAR_POINTS - pen.getFontMetrics().stringWidth(highest), 67);
        IndexColorModel colours = image.getProcessor().getLut();
        for (int at = 0; at < BAR_POINTS; at++) {
            pen.setColor(new Color(colours.getRGB(at)));
            pen.fillRect(4 + at, 40, 1, 13);
        }
    }
}
