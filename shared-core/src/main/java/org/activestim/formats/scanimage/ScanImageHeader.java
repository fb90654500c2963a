package org.activestim.formats.scanimage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.activestim.formats.FileErrors;
import org.activestim.formats.Limits;
import org.activestim.formats.LitGroup;
import org.activestim.formats.LitGroup.Spot;
import org.activestim.formats.json.JsonFields;
import org.activestim.task.BadInputException;

/** The photostimulation that a ScanImage header describes: the groups, their order, and the imaged field. */
public final class ScanImageHeader {
    private static final Pattern NUMBER = Pattern.compile("[-+]?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][-+]?\\d++)?");
    private static final int OLDEST_VERSION_SEEN = 2021;

    final Path file;
    final Map<String, String> settings;
    final ScanField scanField;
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
        if (text("hRoiManager.mroiEnable").matches("true|1")) {
            throw BadInputException.in(
                    file,
                    "was imaged with several ROIs (mROI), whose layout is not supported. Use a table of ROI numbers.");
        }
        scanField = new ScanField(numbers("hRoiManager.imagingFovDeg", 8));
        if (!(Math.abs(scanField.signedArea()) > 0) || widthPixels() < 1 || heightPixels() < 1) {
            throw FileErrors.damaged(file, "the field in SI.hRoiManager has no area");
        }
        groupFields.forEach(group -> groups.add(lit(Step.of(group))));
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
        return Limits.IMAGE_SIDE.check(file, (long) numbers("hRoiManager.pixelsPerLine", 1)[0]);
    }

    public int heightPixels() {
        return Limits.IMAGE_SIDE.check(file, (long) numbers("hRoiManager.linesPerFrame", 1)[0]);
    }

    /** Volumes a second, which is the rate of each plane; NaN when it is not given. */
    public double frameRateHertz() {
        return first("hRoiManager.scanVolumeRate", first("hRoiManager.scanFrameRate", Double.NaN));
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
        if (first("VERSION_MAJOR", OLDEST_VERSION_SEEN) < OLDEST_VERSION_SEEN) {
            doubts.add("The header is from a ScanImage older than " + OLDEST_VERSION_SEEN
                    + ", which may place SLM spots differently. Check the targets against the image.");
        }
        return doubts;
    }

    /** From 0. */
    private int position() {
        return (int) Math.max(0, Math.min(first("hPhotostim.sequencePosition", 1) - 1, Limits.TRIALS.most()));
    }

    private LitGroup lit(List<Step> steps) {
        List<Spot> spots = new ArrayList<>();
        double clock = 0;
        double start = Double.NaN;
        double end = 0;
        for (Step step : steps) {
            if (step.aims) {
                start = Double.isNaN(start) ? clock : start;
                end = clock + step.seconds;
                spots.addAll(step.spots(scanField));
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
