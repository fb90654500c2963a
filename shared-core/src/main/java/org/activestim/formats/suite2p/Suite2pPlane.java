package org.activestim.formats.suite2p;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.activestim.formats.Limits;
import org.activestim.formats.saved.SavedValue;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Recording;

/** What Suite2p noted about one plane. Settings that it did not note have Suite2p's defaults. */
public final class Suite2pPlane {
    final boolean hasMetadata;
    final double frameRateHertz;
    final double neuropilCoefficient;
    final boolean givesNeuropilCoefficient;
    /** On the settings that cannot be honoured. */
    final List<String> notes;

    final int[] framesPerFile;
    final int[] framesPerFolder;
    final BitSet badFrames = new BitSet();
    final int framesJudged;
    final int planeCount;
    /** The median of the registration's xoff and yoff. */
    final double[] usualShiftPixels;
    /** The width of a pixel over its height, or the inverse: Suite2p takes it as it is typed. */
    final double aspect;
    /** Whether this is one of a mesoscope's strips, which lie side by side rather than above each other. */
    final boolean isStrip;
    /** Whether Suite2p 1 was told to leave this plane out, so that the combined view has no tile for it. */
    final boolean isFlyback;
    /** Empty when there is none of the plane's size. */
    final float[] meanImage;

    /** Set by the {@link Part} that reads the ROIs. */
    double medianRadiusPixels = Double.NaN;

    private final int number;
    private final Path folder;
    private final int widthPixels;
    private final int heightPixels;
    private final int frameCount;
    private final String notedMovie;
    private final int innerNeuropilRadiusPixels;
    private final int leastNeuropilPixels;
    private final double weightPercentile;
    private final boolean allowsOverlap;
    private final boolean circularNeuropil;
    private final boolean extractsNeuropil;

    Suite2pPlane(int number, PlaneStore store) {
        Metadata ops = new Metadata(store.metadata());
        this.number = number;
        folder = store.folder();
        hasMetadata = !ops.isEmpty();
        widthPixels = Limits.IMAGE_SIDE.check(store.location(), (long) Math.max(0, ops.number(0, "Lx")));
        heightPixels = Limits.IMAGE_SIDE.check(store.location(), (long) Math.max(0, ops.number(0, "Ly")));
        frameCount = Limits.FRAMES.check(store.location(), (long) Math.max(0, ops.number(0, "nframes")));
        planeCount = (int) ops.number(0, "nplanes");
        isStrip = ops.number(0, "dx") > 0 || ops.number(0, "dy") > 0;
        isFlyback = ops.find("extraction").isPresent()
                && Arrays.stream(ops.integers("ignore_flyback")).anyMatch(ignored -> ignored == number);
        frameRateHertz = ops.number(Double.NaN, "fs");
        neuropilCoefficient =
                ops.number(Recording.USUAL_NEUROPIL_COEFFICIENT, "extraction.neuropil_coefficient", "neucoeff");
        usualShiftPixels = new double[] {median(ops.numbers("xoff")), median(ops.numbers("yoff"))};
        givesNeuropilCoefficient =
                ops.find("extraction.neuropil_coefficient", "neucoeff").isPresent();
        notes = SettingsReview.of(ops);
        double[] diameter = ops.settings("diameter");
        aspect = ops.number(diameter.length == 2 ? diameter[0] / diameter[1] : 1, "aspect");
        framesPerFile = ops.integers("frames_per_file");
        framesPerFolder = ops.integers("frames_per_folder", "nframes_per_folder");
        double[] bad = ops.numbers("badframes");
        framesJudged = bad.length;
        for (int frame = 0; frame < bad.length; frame++) {
            badFrames.set(frame, bad[frame] != 0);
        }
        double[] image = ops.find("meanImg")
                .filter(SavedValue::isNumeric)
                .map(SavedValue::numbers)
                .orElse(new double[0]);
        meanImage = new float[image.length == widthPixels * heightPixels ? image.length : 0];
        for (int pixel = 0; pixel < meanImage.length; pixel++) {
            meanImage[pixel] = (float) image[pixel];
        }
        notedMovie = ops.find("reg_file").flatMap(SavedValue::text).orElse("");
        innerNeuropilRadiusPixels = (int) ops.extraction("inner_neuropil_radius", 2);
        leastNeuropilPixels = (int) ops.extraction("min_neuropil_pixels", 350);
        weightPercentile = ops.extraction("lam_percentile", 50);
        allowsOverlap = ops.extraction("allow_overlap", 0) != 0;
        circularNeuropil = ops.extraction("circular_neuropil", 0) != 0;
        extractsNeuropil = ops.extraction("neuropil_extract", 1) != 0;
    }

    /** As in the folder's name, plane0. */
    public int number() {
        return number;
    }

    public Path folder() {
        return folder;
    }

    /** Zero when unknown. */
    public int widthPixels() {
        return widthPixels;
    }

    /** Zero when unknown. */
    public int heightPixels() {
        return heightPixels;
    }

    /** The frames of the movie; zero when unknown. */
    public int frameCount() {
        return frameCount;
    }

    public OptionalDouble frameRateHertz() {
        return frameRateHertz > 0 ? OptionalDouble.of(frameRateHertz) : OptionalDouble.empty();
    }

    /** The registered movie, if it is still there: frames x height x width, little-endian int16, with no header. */
    public Optional<Path> registeredMovie() {
        String name = notedMovie.substring(Math.max(notedMovie.lastIndexOf('/'), notedMovie.lastIndexOf('\\')) + 1);
        return Stream.of("data.bin", name, notedMovie)
                // On Windows, merely looking at a network path that a file names would log in to that machine.
                .filter(path -> !path.matches("(?s)[/\\\\]{2}.*"))
                .flatMap(this::resolve)
                .filter(Files::isRegularFile)
                .findFirst();
    }

    /** The median of the radii that Suite2p gave the ROIs, cells or not; NaN when it gave none. */
    public double medianRadiusPixels() {
        return medianRadiusPixels;
    }

    /** {@code inner_neuropil_radius}: the gap between a cell and its neuropil. */
    public int innerNeuropilRadiusPixels() {
        return innerNeuropilRadiusPixels;
    }

    /** {@code min_neuropil_pixels}. */
    public int leastNeuropilPixels() {
        return leastNeuropilPixels;
    }

    /** {@code lam_percentile}: pixels with less weight than this percentile may count as neuropil. */
    public double weightPercentile() {
        return weightPercentile;
    }

    /** {@code allow_overlap}. */
    public boolean allowsOverlap() {
        return allowsOverlap;
    }

    /** {@code circular_neuropil}. */
    public boolean circularNeuropil() {
        return circularNeuropil;
    }

    /** {@code neuropil_extract}. */
    public boolean extractsNeuropil() {
        return extractsNeuropil;
    }

    private static double median(double[] offsets) {
        double[] finite = Arrays.stream(offsets).filter(Double::isFinite).toArray();
        return finite.length == 0 ? 0 : Vectors.median(finite);
    }

    private Stream<Path> resolve(String path) {
        try {
            return Stream.of(folder.resolve(path));
        } catch (InvalidPathException fromAnotherSystem) {
            return Stream.empty();
        }
    }
}
