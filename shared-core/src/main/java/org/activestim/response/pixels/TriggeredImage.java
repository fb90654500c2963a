package org.activestim.response.pixels;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.activestim.response.Schedule;
import org.activestim.task.BadInputException;
import org.activestim.task.Heap;
import org.activestim.task.Progress;

/** The mean image just after the light goes off, less the mean image just before it comes on, over chosen trials. */
public final class TriggeredImage {
    private final Movie movie;
    private final double[][] sums;
    private final float[] buffer;
    private int trialCount;

    private TriggeredImage(Movie movie) {
        this.movie = movie;
        int pixels = movie.widthPixels() * movie.heightPixels();
        Heap.require("Averaging " + movie.name(), 16.0 * pixels * movie.planeCount());
        sums = new double[movie.planeCount()][pixels];
        buffer = new float[pixels];
    }

    /**
     * Every trial counts equally. Its windows stop at the neighbouring trials' light and skip {@code badFrames}; a trial
     * with nothing left in either window is left out.
     */
    public static TriggeredImage of(
            Movie movie,
            Schedule schedule,
            int[] trials,
            int framesBefore,
            int framesAfter,
            BitSet badFrames,
            Progress progress) {
        TriggeredImage image = new TriggeredImage(movie);
        for (int index = 0; index < trials.length; index++) {
            int trial = trials[index];
            long onset = schedule.onsetFrame(trial);
            long dark = onset + schedule.lightFrames(trial);
            long previousDark =
                    trial == 0 ? 0 : (long) schedule.onsetFrame(trial - 1) + schedule.lightFrames(trial - 1);
            long nextOnset = trial + 1 == schedule.count() ? movie.frameCount() : schedule.onsetFrame(trial + 1);
            int[] before = image.usable(Math.max(previousDark, onset - framesBefore), onset, badFrames);
            int[] after = image.usable(dark, Math.min(nextOnset, dark + framesAfter), badFrames);
            if (before.length > 0 && after.length > 0) {
                Progress step = progress.within("Averaging trials", (double) index / trials.length);
                image.addMean(before, -1, step);
                image.addMean(after, 1, step);
                image.trialCount++;
            }
        }
        if (image.trialCount == 0) {
            throw new BadInputException(movie.name() + " has no usable frames both before and after any of those "
                    + trials.length + " trials. Check that the log belongs to this movie.");
        }
        return image;
    }

    /** The trials that went into the mean. */
    public int trialCount() {
        return trialCount;
    }

    /** Row by row, in the movie's units. */
    public float[] difference(int plane) {
        float[] pixels = new float[buffer.length];
        for (int at = 0; at < pixels.length; at++) {
            pixels[at] = (float) (sums[plane][at] / trialCount);
        }
        return pixels;
    }

    private int[] usable(long from, long to, BitSet badFrames) {
        return IntStream.range((int) Math.min(from, movie.frameCount()), (int) Math.min(to, movie.frameCount()))
                .filter(frame -> !badFrames.get(frame))
                .toArray();
    }

    private void addMean(int[] frames, double sign, Progress progress) {
        double weight = sign / frames.length;
        for (int frame : frames) {
            progress.step("Reading frames", 0);
            for (int plane = 0; plane < sums.length; plane++) {
                movie.read(plane, frame, buffer);
                for (int at = 0; at < buffer.length; at++) {
                    sums[plane][at] += weight * buffer[at];
                }
            }
        }
    }
}
