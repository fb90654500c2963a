package org.activestim.formats.scanimage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.activestim.formats.FileErrors;
import org.activestim.formats.InputFile;
import org.activestim.formats.Limits;
import org.activestim.formats.LitGroup;
import org.activestim.formats.LitGroup.Spot;
import org.activestim.formats.json.JsonFields;
import org.activestim.recording.FieldOfView;
import org.activestim.task.BadInputException;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/** The photostimulation that a ScanImage header describes: the groups, their order, and the imaged field. */
public final class ScanImageHeader {
    private static final Pattern NUMBER = Pattern.compile("[-+]?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][-+]?\\d++)?");
    private static final Pattern HEADER =
            Pattern.compile("(?m)\\A\\s*+(\\{\\s*+\"|frameNumbers =)|^\\h*+(scanimage\\.)?SI\\.\\w");
    private static final int OLDEST_VERSION_SEEN = 2021;
    private static final int MOST_NAMED = 6;
    private static final double SQUARE_WITHIN = 0.05;
    /** What ScanImage assumes until the objective is calibrated. */
    private static final double DEFAULT_MICRONS_PER_DEGREE = 15;

    final Path file;
    final Map<String, String> settings;
    final ImageLayout layout;
    final @Nullable JsonFields imagingGroup;
    final List<JsonFields> groupFields;

    private final List<LitGroup> groups = new ArrayList<>();

    private ScanImageHeader(Path file, HeaderText text) {
        this.file = file;
        settings = text.settings;
        JsonFields all = text.roiGroups;
        if (settings.isEmpty()) {
            throw BadInputException.in(
                    file,
                    "has ScanImage ROIs but not the settings that place them in the image. Choose a TIFF of the"
                            + " stimulation, or its whole header saved as text.");
        }
        groupFields = all != null && all.has("photostimRoiGroups")
                ? all.objects("photostimRoiGroups")
                : Collections.emptyList();
        if (groupFields.stream().noneMatch(group -> group.has("rois"))) {
            throw BadInputException.in(
                    file,
                    "has no photostimulation groups. Choose a TIFF that was recorded during stimulation, or its whole header.");
        }
        imagingGroup = isOn("hRoiManager.mroiEnable") && all != null && all.has("imagingRoiGroup")
                ? all.object("imagingRoiGroup")
                : null;
        if (isOn("hRoiManager.mroiEnable") && imagingGroup == null) {
            throw BadInputException.in(
                    file, "was imaged with mROI, but has no imagingRoiGroup. Choose the TIFF, or its whole header.");
        }
        layout = imagingGroup != null
                ? ImageLayout.ofRois(file, imagingGroup)
                : ImageLayout.of(
                        file,
                        numbers("hRoiManager.imagingFovDeg", 8),
                        numbers("hRoiManager.pixelsPerLine", 1)[0],
                        numbers("hRoiManager.linesPerFrame", 1)[0]);
        groupFields.forEach(group -> groups.add(lit(PhotostimRoi.of(group))));
    }

    private ScanImageHeader(ScanImageHeader other, ImageLayout layout) {
        this.layout = layout;
        file = other.file;
        settings = other.settings;
        imagingGroup = other.imagingGroup;
        groupFields = other.groupFields;
        groupFields.forEach(group -> groups.add(lit(PhotostimRoi.of(group))));
    }

    /** Judged by its first bytes. */
    @Internal
    public static boolean mayBeIn(InputFile file) {
        return file.isTiff() || HEADER.matcher(file.startAsAscii()).find();
    }

    /** Empty when the file is not a TIFF. Only its header is read. */
    public static Optional<ScanImageHeader> inTiff(Path file) {
        return HeaderText.ofTiff(file).map(text -> new ScanImageHeader(file, new HeaderText(file, text)));
    }

    /** Empty when the text is not from ScanImage; {@code file} is for messages. */
    public static Optional<ScanImageHeader> inText(Path file, String text) {
        if (text.trim().startsWith("frameNumbers =") && !HeaderText.looksLikeHeader(text)) {
            throw BadInputException.in(
                    file,
                    "describes one ScanImage frame and has no groups. Choose the TIFF, or its whole header as text.");
        }
        return HeaderText.looksLikeHeader(text)
                ? Optional.of(new ScanImageHeader(file, new HeaderText(file, text)))
                : Optional.empty();
    }

    public int widthPixels() {
        return layout.widthPixels;
    }

    public int heightPixels() {
        return layout.heightPixels;
    }

    /** With several mROI fields, this header with the fields arranged as in that image. Otherwise it is unchanged. */
    @Internal
    public ScanImageHeader inImageOf(FieldOfView image) {
        if (layout.fieldCount() == 1) {
            return this;
        }
        return new ScanImageHeader(
                this,
                layout.fitting(image.widthPixels(), image.heightPixels())
                        .orElseThrow(() -> BadInputException.in(
                                file,
                                "has " + layout.fieldCount() + " mROI fields, which make an image of "
                                        + image.widthPixels()
                                        + " x " + image.heightPixels() + " pixels neither one below the other nor as"
                                        + " they lie in the sample. Use a table of ROI numbers.")));
    }

    /** The depth of each plane in the order imaged; empty unless the SLM's depths are on that scale. */
    @Internal
    public double[] planeDepths() {
        return isThreeDimensional()
                ? Arrays.stream(numbers("hStackManager.zs")).distinct().toArray()
                : new double[0];
    }

    /** Empty unless the objective was calibrated. */
    @Internal
    public OptionalDouble micronsPerPixel() {
        double micronsPerDegree = first("objectiveResolution", DEFAULT_MICRONS_PER_DEGREE);
        return micronsPerDegree > 0 && micronsPerDegree != DEFAULT_MICRONS_PER_DEGREE
                ? OptionalDouble.of(micronsPerDegree * layout.degreesPerPixel())
                : OptionalDouble.empty();
    }

    /** Why TIFFs of at most this many volumes need not each start with a stimulus; empty when they should. */
    @Internal
    public Optional<String> whyFilesAreNoTrials(int longestFile) {
        double framesPerFile = first("hScan2D.logFramesPerFile", Double.POSITIVE_INFINITY);
        if ((longestFile + 1.0) * framesPerVolume() > framesPerFile
                && first("hStackManager.framesPerSlice", 0) != framesPerFile) {
            return Optional.of("logFramesPerFile cut the movie into TIFFs of one length");
        }
        return first("hPhotostim.autoTriggerPeriod", 0) > 0
                ? Optional.of("autoTriggerPeriod timed the stimuli, whatever the TIFFs")
                : Optional.empty();
    }

    /** Reasons to doubt that each TIFF starts with a stimulus. */
    @Internal
    public List<String> doubtsAboutFiles() {
        List<String> doubts = new ArrayList<>();
        if (text("extTrigEnable").matches("false|0")) {
            doubts.add(
                    "ScanImage's extTrigEnable was off, so no trigger started the TIFFs. Unless your own code started"
                            + " each with a stimulus, set onsets to a list.");
        }
        if (isOn("hPhotostim.stimImmediately")) {
            doubts.add(
                    "With stimImmediately, the first stimulus did not wait for a trigger. If it came before the first"
                            + " TIFF, set shifttrials=-1.");
        }
        return doubts;
    }

    /** Saved volumes a second, which is the rate of each plane; NaN when it is not given. */
    public double frameRateHertz() {
        return first("hRoiManager.scanVolumeRate", first("hRoiManager.scanFrameRate", Double.NaN) / framesPerVolume())
                / Math.max(1, first("hScan2D.logAverageFactor", 1));
    }

    public List<LitGroup> groups() {
        return Collections.unmodifiableList(groups);
    }

    /** Indices into {@link #groups()}: the whole sequence, turned so that it starts where this header stands in it. */
    public int[] sequence() {
        if (!text("hPhotostim.stimulusMode").matches("(?i)|sequence")) {
            throw BadInputException.in(
                    file,
                    "was stimulated on demand, so the header does not say in what order. Use a table as the log.");
        }
        double[] listed = numbers("hPhotostim.sequenceSelectedStimuli");
        if (listed.length == 0
                || Arrays.stream(listed)
                        .anyMatch(group -> group < 1 || group > groups.size() || group != (int) group)) {
            throw BadInputException.in(
                    file,
                    "SI.hPhotostim.sequenceSelectedStimuli must list groups from 1 to " + groups.size()
                            + ". Choose the first TIFF of the stimulation, or use a table as the log.");
        }
        int[] sequence = new int[listed.length];
        int position = position();
        Arrays.setAll(sequence, at -> (int) listed[(position + at) % listed.length] - 1);
        return sequence;
    }

    /** How many more stimuli the sequence gives before it stops; infinite when it repeats for ever. */
    public double stimuliLeft() {
        double rounds =
                first("hPhotostim.numSequences", Double.POSITIVE_INFINITY) - first("hPhotostim.completedSequences", 0);
        return rounds > 0 ? rounds * sequence().length - position() : Double.POSITIVE_INFINITY;
    }

    /** Reasons to distrust this header as a log. */
    public List<String> doubts() {
        List<String> doubts = new ArrayList<>();
        if (text("hPhotostim.status").equalsIgnoreCase("Offline")) {
            doubts.add("ScanImage's photostimulation was offline when this header was written. Check that it is from"
                    + " the first TIFF of the stimulation.");
        }
        Set<String> unknown = new TreeSet<>();
        groupFields.forEach(group -> unknown.addAll(new GroupReview(group.raw()).unknown()));
        if (!unknown.isEmpty()) {
            doubts.add("The groups have settings that were not used: "
                    + unknown.stream().limit(MOST_NAMED).collect(Collectors.joining(", "))
                    + ". If they change the time, place or power of the light, use a table as the log.");
        }
        if (!settings.containsKey("hPhotostim.sequencePosition")) {
            doubts.add("The header has no sequencePosition, so the sequence was taken to start with its first group.");
        }
        if (isOn("hStackManager.enable") && text("hStackManager.stackMode").equals("slow") && framesPerVolume() > 1) {
            doubts.add("With stackMode slow, ScanImage images one depth after another and not all in each volume."
                    + " Traces of such a stack do not share one clock.");
        }
        if (text("hRoiManager.scanType").equals("line")) {
            doubts.add("scanType is line, so the image is no map of the sample. Use a table of ROI numbers.");
        }
        if (Math.abs(layout.pixelAspect() - 1) > SQUARE_WITHIN) {
            doubts.add("ScanImage's pixels are not square. Distances are counted as if they were.");
        }
        doubts.addAll(doubtsAboutPlaces());
        return doubts;
    }

    List<String> doubtsAboutPlaces() {
        List<String> doubts = new ArrayList<>();
        if (first("VERSION_MAJOR", OLDEST_VERSION_SEEN) < OLDEST_VERSION_SEEN) {
            doubts.add("The header is from a ScanImage older than " + OLDEST_VERSION_SEEN
                    + ", which may place SLM spots differently. Check the targets against the image.");
        }
        if (isOn("hPhotostim.compensateMotionEnabled") && isOn("hMotionManager.enable")) {
            doubts.add(
                    "With compensateMotionEnabled, ScanImage moves the targets with the sample, from its own reference"
                            + " image. Check that this lies where Suite2p's does.");
        }
        if (isOn("hMotionManager.enable") && isOn("hMotionManager.correctionEnableXY")) {
            doubts.add("With correctionEnableXY, ScanImage moves the imaged field with the sample. The targets were"
                    + " placed in the field as it lay when this header was written.");
        }
        return doubts;
    }

    /** What lies between a trigger and the light, beside a group's own pause. */
    @Internal
    public List<String> doubtsAboutOnsets() {
        List<String> doubts = new ArrayList<>();
        if (text("hPhotostim.syncTriggerTerm").matches("(?i)frame|\\d+")) {
            doubts.add("With syncTriggerTerm, the light waited for the next pulse there. If the onsets are the"
                    + " triggers, it came up to that much later.");
        }
        if (first("hPhotostim.laserActiveSignalAdvance", 0) * frameRateHertz() >= 0.5) {
            doubts.add("With laserActiveSignalAdvance, onsets from the laser-active output are early by that long.");
        }
        return doubts;
    }

    /** Otherwise ScanImage ignores the depths of a pattern. */
    boolean isThreeDimensional() {
        return !text("hPhotostim.zMode").equalsIgnoreCase("2D");
    }

    /** The groups that the sequence fires, or all where there is none. */
    List<JsonFields> firedGroups() {
        List<JsonFields> fired = Arrays.stream(numbers("hPhotostim.sequenceSelectedStimuli"))
                .filter(group -> group >= 1 && group <= groupFields.size())
                .distinct()
                .mapToObj(group -> groupFields.get((int) group - 1))
                .collect(Collectors.toList());
        return fired.isEmpty() || !text("hPhotostim.stimulusMode").matches("(?i)|sequence") ? groupFields : fired;
    }

    private double framesPerVolume() {
        double planes = Arrays.stream(numbers("hStackManager.zs")).distinct().count();
        return Math.max(1, first("hStackManager.numFramesPerVolumeWithFlyback", planes));
    }

    private boolean isOn(String key) {
        return text(key).matches("(?i)true|1");
    }

    /** From 0. */
    private int position() {
        return (int) Math.max(0, Math.min(first("hPhotostim.sequencePosition", 1) - 1, Limits.TRIALS.most()));
    }

    private LitGroup lit(List<PhotostimRoi> steps) {
        List<Spot> spots = new ArrayList<>();
        double clock = 0;
        double start = Double.NaN;
        double end = 0;
        for (PhotostimRoi step : steps) {
            if (step.aims) {
                start = Double.isNaN(start) ? clock : start;
                end = clock + step.seconds;
                step.spots(layout).forEach(spot -> spots.add(isThreeDimensional() ? spot : spot.atDepth(0)));
            }
            clock += step.seconds;
        }
        return Double.isNaN(start) ? new LitGroup(0, 0, spots) : new LitGroup(start, end - start, spots);
    }

    private String text(String key) {
        return settings.getOrDefault(key, "").replace("'", "");
    }

    private double first(String key, double otherwise) {
        double[] values = numbers(key);
        return values.length > 0 ? values[0] : otherwise;
    }

    private double[] numbers(String key, int count) {
        double[] values = numbers(key);
        if (values.length != count) {
            throw FileErrors.damaged(file, "SI." + key + " is missing or has the wrong length");
        }
        return values;
    }

    private double[] numbers(String key) {
        DoubleStream.Builder values = DoubleStream.builder();
        Matcher number = NUMBER.matcher(settings.getOrDefault(key, ""));
        for (long count = 1; number.find(); count++) {
            Limits.TRIALS.check(file, count);
            values.add(Double.parseDouble(number.group()));
        }
        return values.build().toArray();
    }
}
