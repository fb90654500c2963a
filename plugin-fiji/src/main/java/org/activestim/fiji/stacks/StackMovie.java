package org.activestim.fiji.stacks;

import ij.ImagePlus;
import ij.WindowManager;
import ij.measure.Calibration;
import ij.process.ImageProcessor;
import java.util.Locale;
import org.activestim.response.pixels.Movie;
import org.activestim.task.BadInputException;
import org.jspecify.annotations.Nullable;

/** One channel of an open stack, virtual or not. Its slices are time, unless it has frames too: then they are planes. */
public final class StackMovie implements Movie {
    private final ImagePlus image;
    private final int channel;
    private final boolean slicesAreTime;
    /** Set for signed 16-bit images, whose stored values are offset, and for any other calibrated intensity. */
    private final float @Nullable [] trueValues;

    private StackMovie(ImagePlus image, int channel, boolean slicesAreTime) {
        this.image = image;
        this.channel = channel;
        this.slicesAreTime = slicesAreTime;
        trueValues = image.getCalibration().getCTable();
    }

    /** {@code channel} counts from 1, and may be null when there is only one. */
    static StackMovie of(ImagePlus image, @Nullable Integer channel) {
        if (image.getBitDepth() == 24) {
            throw new BadInputException(
                    nameOf(image) + " is an RGB image. Open the movie itself, in 8, 16 or 32 bits.");
        }
        if (channel == null ? image.getNChannels() > 1 : channel > image.getNChannels()) {
            throw new BadInputException(
                    nameOf(image) + " has " + image.getNChannels() + " channel(s). Set channel to the one with"
                            + " the activity, or correct the count under Image > Properties.");
        }
        return new StackMovie(image, channel == null ? 1 : channel, image.getNFrames() == 1);
    }

    /** Any image, only to be drawn on. As many slices as there are planes are taken to be those planes. */
    public static Movie shapeOf(ImagePlus image, int planeCount) {
        return new StackMovie(image, 1, image.getNFrames() == 1 && image.getNSlices() != planeCount);
    }

    /** The image in front. */
    static StackMovie inFront(@Nullable Integer channel) {
        ImagePlus image = WindowManager.getCurrentImage();
        if (image == null) {
            throw new BadInputException(
                    "No stack is open. Open the movie first, for instance with ActiveStim Open Movie.");
        }
        if (image.getStackSize() == 1) {
            throw new BadInputException(nameOf(image) + " is a single image. Bring the movie to the front.");
        }
        return of(image, channel);
    }

    public ImagePlus image() {
        return image;
    }

    @Override
    public String name() {
        return nameOf(image);
    }

    @Override
    public int widthPixels() {
        return image.getWidth();
    }

    @Override
    public int heightPixels() {
        return image.getHeight();
    }

    @Override
    public int planeCount() {
        return slicesAreTime ? 1 : image.getNSlices();
    }

    @Override
    public int frameCount() {
        return slicesAreTime ? image.getNSlices() : image.getNFrames();
    }

    /** NaN unless the image is calibrated in microns. */
    public double micronsPerPixel() {
        Calibration scale = image.getCalibration();
        boolean microns = scale.getUnit().toLowerCase(Locale.ROOT).matches("microns?|[u\u00b5\u03bc]m");
        return microns ? scale.pixelWidth : Double.NaN;
    }

    /** NaN unless the image has a frame interval in seconds or milliseconds. */
    public double frameRateHertz() {
        Calibration scale = image.getCalibration();
        String unit = scale.getTimeUnit().toLowerCase(Locale.ROOT);
        double perSecond = unit.matches("s|secs?|seconds?") ? 1 : unit.matches("ms|msecs?") ? 1000 : Double.NaN;
        return scale.frameInterval > 0 ? perSecond / scale.frameInterval : Double.NaN;
    }

    @Override
    public void read(int plane, int frame, float[] pixels) {
        int index = slicesAreTime
                ? image.getStackIndex(channel, frame + 1, 1)
                : image.getStackIndex(channel, plane + 1, frame + 1);
        ImageProcessor slice =
                image.getStackSize() < index ? null : image.getStack().getProcessor(index);
        if (slice == null || slice.getPixelCount() != pixels.length) {
            throw new BadInputException(
                    name() + ": frame " + frame + " cannot be read. Keep the stack open and its files in place.");
        }
        for (int at = 0; at < pixels.length; at++) {
            pixels[at] = trueValues == null ? slice.getf(at) : trueValues[slice.get(at)];
        }
    }

    private static String nameOf(ImagePlus image) {
        return "\"" + image.getTitle() + "\"";
    }
}
