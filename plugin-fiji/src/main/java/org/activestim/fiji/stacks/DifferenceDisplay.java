package org.activestim.fiji.stacks;

import ij.ImagePlus;
import ij.ImageStack;
import ij.gui.OvalRoi;
import ij.gui.Overlay;
import java.awt.Color;
import java.util.stream.IntStream;
import org.activestim.fiji.view.Diverging;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.response.pixels.TriggeredImage;

/** A difference image in diverging colours, with the targets circled. */
public final class DifferenceDisplay {
    private static final double GAP_PIXELS = 4;
    private static final double SATURATED_SHARE = 0.0005;

    private DifferenceDisplay() {}

    public static ImagePlus of(TriggeredImage difference, Rois targets, StackSource source, String title) {
        int[] planes = source.planes();
        ImageStack stack =
                new ImageStack(source.movie().widthPixels(), source.movie().heightPixels());
        double limit = Float.MIN_NORMAL;
        for (int slice = 0; slice < planes.length; slice++) {
            float[] pixels = difference.difference(slice);
            stack.addSlice("plane " + planes[slice] + ", mean of " + difference.trialCount() + " trials", pixels);
            double[] sizes = IntStream.range(0, pixels.length)
                    .mapToDouble(at -> Math.abs(pixels[at]))
                    .filter(Double::isFinite)
                    .sorted()
                    .toArray();
            limit = Math.max(limit, sizes.length == 0 ? 0 : sizes[(int) ((1 - SATURATED_SHARE) * sizes.length)]);
        }
        ImagePlus image = new ImagePlus(title, stack);
        image.copyScale(source.movie().image());
        image.getCalibration().disableDensityCalibration();
        Diverging.apply(image, limit);
        Overlay circles = new Overlay();
        for (Roi target : targets.asList()) {
            double radius = Math.sqrt(target.pixelCount() / Math.PI) + GAP_PIXELS;
            OvalRoi circle = new OvalRoi(
                    target.centreXPixels() + 0.5 - radius,
                    target.centreYPixels() + 0.5 - radius,
                    2 * radius,
                    2 * radius);
            circle.setName(String.valueOf(target.number()));
            circle.setStrokeColor(Color.BLACK);
            RoiDisplay.place(circle, image, planes, target.plane());
            circles.add(circle);
        }
        image.setOverlay(circles);
        return image;
    }
}
