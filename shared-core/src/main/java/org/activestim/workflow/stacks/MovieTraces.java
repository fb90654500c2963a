package org.activestim.workflow.stacks;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.activestim.formats.RecordingSource;
import org.activestim.formats.suite2p.Suite2p;
import org.activestim.formats.suite2p.Suite2pPlane;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Vectors;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.Recording;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.recording.Segmentation;
import org.activestim.response.pixels.MaskRule;
import org.activestim.response.pixels.Movie;
import org.activestim.response.pixels.TraceExtractor;
import org.activestim.task.BadInputException;
import org.activestim.task.Heap;
import org.activestim.task.Internal;
import org.activestim.task.Progress;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;

/** Takes the traces of cells from a movie, in one pass that holds a single frame at a time. */
public final class MovieTraces {
    private static final int MEAN_IMAGE_FRAMES = 1000;
    private static final double LEAST_LIKENESS = 0.7;

    private final Movie movie;
    private final float[][] fluorescence;
    private final float[][] neuropil;
    private final float[][] meanImages;

    private MovieTraces(Movie movie, Segmentation rois, int[] planes, IntFunction<MaskRule> rules, Progress progress) {
        this.movie = movie;
        if (movie.frameCount() < 2) {
            throw new BadInputException(movie.name() + " is a single image. Bring the movie to the front.");
        }
        Rois cells = rois.cells();
        int pixels = movie.widthPixels() * movie.heightPixels();
        Heap.require(
                "Taking " + movie.frameCount() + " frames of " + cells.size() + " cells from " + movie.name(),
                8.0 * cells.size() * movie.frameCount() + 16.0 * pixels * planes.length);
        fluorescence = new float[cells.size()][movie.frameCount()];
        neuropil = new float[cells.size()][movie.frameCount()];
        meanImages = new float[planes.length][pixels];
        for (int slice = 0; slice < planes.length; slice++) {
            int plane = planes[slice];
            int[] inPlane = Indices.where(cells.size(), cell -> cells.get(cell).plane() == plane);
            List<Roi> segmented = Stream.concat(cells.asList().stream(), rois.others().asList().stream())
                    .filter(roi -> roi.plane() == plane && !wasMerged(roi, rois))
                    .collect(Collectors.toList());
            if (inPlane.length > 0) {
                progress.step("Finding each cell's neuropil", (double) slice / planes.length);
                TraceExtractor extractor = new TraceExtractor(
                        cells.select(inPlane),
                        segmented,
                        movie.widthPixels(),
                        movie.heightPixels(),
                        rules.apply(plane));
                read(slice, inPlane, extractor, progress);
            }
        }
    }

    /** With Suite2p's ROIs, its settings for the masks, and its frame rate and bad frames. */
    public static Recording withSuite2p(Movie movie, Suite2p suite2p, Progress progress) {
        int[] planes = Planes.in(movie, suite2p);
        Suite2pPlane first = Planes.inUse(suite2p).get(0);
        IntFunction<MaskRule> rules = number -> ruleOf(suite2p.planes().stream()
                .filter(plane -> plane.number() == number)
                .findFirst()
                .orElse(first));
        MovieTraces traces = new MovieTraces(movie, suite2p.segmentation(), planes, rules, progress);
        if (first.frameCount() > 0 && Math.abs(first.frameCount() - movie.frameCount()) > 1) {
            progress.warn(movie.name() + " has " + movie.frameCount() + " frames, but Suite2p saw " + first.frameCount()
                    + ". The log's frames are counted in this stack.");
        }
        for (int slice = 0; slice < planes.length; slice++) {
            float[] ours = traces.meanImages[slice];
            if (suite2p.segmentation()
                    .field()
                    .meanImage(planes[slice])
                    .filter(theirs -> differ(ours, theirs))
                    .isPresent()) {
                progress.warn(
                        movie.name() + " does not look like Suite2p's mean image of plane " + planes[slice]
                                + ", so the ROIs may miss their cells. Use the registered movie, and the channel with the activity.");
            }
        }
        return suite2p.recordingOf(traces.fluorescence, first.extractsNeuropil() ? traces.neuropil : null);
    }

    /** With the ROIs of any source. Those of NWB and CaImAn get Suite2p's default masks. A rate of NaN is unknown. */
    @Internal
    public static Recording withRoisOf(Movie movie, RecordingSource source, double frameRateHertz, Progress progress) {
        if (source instanceof Suite2p) {
            return withSuite2p(movie, (Suite2p) source, progress);
        }
        Segmentation rois = source.segmentation();
        if (rois.cells().asList().stream().anyMatch(cell -> cell.pixelCount() == 0)) {
            throw new BadInputException("Not every cell of the file has a mask, so its trace cannot be taken from "
                    + movie.name() + ". Fit the file's own traces instead.");
        }
        MovieTraces traces =
                new MovieTraces(movie, rois, Planes.in(movie, source), plane -> MaskRule.DEFAULT, progress);
        return Recording.builder(rois, traces.fluorescence)
                .neuropil(traces.neuropil)
                .frameRateHertz(source.frameRateHertz().orElse(frameRateHertz))
                .build();
    }

    /**
     * With other ROIs, whose planes are the movie's, and Suite2p's default masks. A scale or a rate of NaN is unknown.
     */
    public static Recording withRois(
            Movie movie, Rois cells, double micronsPerPixel, double frameRateHertz, Progress progress) {
        FieldOfView field =
                FieldOfView.of(movie.widthPixels(), movie.heightPixels()).withMicronsPerPixel(micronsPerPixel);
        int[] planes = IntStream.range(0, movie.planeCount()).toArray();
        MovieTraces traces =
                new MovieTraces(movie, Segmentation.of(cells, field), planes, plane -> MaskRule.DEFAULT, progress);
        for (int plane : planes) {
            field = field.withMeanImage(plane, traces.meanImages[plane]);
        }
        return Recording.builder(Segmentation.of(cells, field), traces.fluorescence)
                .neuropil(traces.neuropil)
                .frameRateHertz(frameRateHertz)
                .build();
    }

    private void read(int slice, int[] cells, TraceExtractor extractor, Progress progress) {
        int frames = movie.frameCount();
        int stride = Math.max(1, frames / MEAN_IMAGE_FRAMES) | 1;
        float share = 1f / (float) Math.ceil((double) frames / stride);
        float[] pixels = new float[meanImages[slice].length];
        float[] inside = new float[cells.length];
        float[] around = new float[cells.length];
        for (int frame = 0; frame < frames; frame++) {
            progress.step("Taking traces from the stack", (slice + (double) frame / frames) / meanImages.length);
            movie.read(slice, frame, pixels);
            extractor.extract(pixels, inside, around);
            for (int index = 0; index < cells.length; index++) {
                fluorescence[cells[index]][frame] = inside[index];
                neuropil[cells[index]][frame] = around[index];
            }
            for (int at = 0; frame % stride == 0 && at < pixels.length; at++) {
                meanImages[slice][at] += Float.isNaN(pixels[at]) ? 0 : share * pixels[at];
            }
        }
    }

    private static MaskRule ruleOf(Suite2pPlane plane) {
        return new MaskRule(
                plane.allowsOverlap(),
                plane.innerNeuropilRadiusPixels(),
                plane.leastNeuropilPixels(),
                plane.circularNeuropil(),
                plane.weightPercentile(),
                plane.medianRadiusPixels());
    }

    /** The parents of a merged ROI would otherwise claim all its pixels as shared. */
    private static boolean wasMerged(Roi roi, Segmentation rois) {
        return rois.cells().cellOf(roi.number()) < 0 && rois.cellOf(roi.number()) >= 0;
    }

    private static boolean differ(float[] one, float[] other) {
        double likeness = new PearsonsCorrelation()
                .correlation(Vectors.of(one.length, at -> one[at]), Vectors.of(other.length, at -> other[at]));
        return likeness < LEAST_LIKENESS;
    }
}
