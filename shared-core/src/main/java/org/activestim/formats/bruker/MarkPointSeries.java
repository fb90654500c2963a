package org.activestim.formats.bruker;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.activestim.formats.FileErrors;
import org.activestim.formats.LitGroup;
import org.activestim.formats.LitGroup.Spot;
import org.activestim.formats.text.TextFile;
import org.activestim.recording.Segmentation;
import org.activestim.task.BadInputException;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/** A PrairieView MarkPoints series: as a run wrote it, with positions, or as it was saved, naming points of a .gpl. */
public final class MarkPointSeries {
    static final String RUN = "PVMarkPointSeriesElements";
    static final String SAVED = "PVSavedMarkPointSeriesElements";
    static final String ELEMENT = "PVMarkPointElement";
    static final String STEP = "PVGalvoPointElement";
    private static final double WIDEST_SPIRAL_ON_ONE_CELL_MICRONS = 30;

    final XmlElement root;

    MarkPointSeries(XmlElement root) {
        this.root = root;
        if (root.name.equals(PointList.ROOT)) {
            throw BadInputException.in(
                    root.file,
                    "is a PrairieView point list, which does not say what was stimulated when. Choose the MarkPoints"
                            + " series as the log, and give this file as points.");
        }
        if (!isSeries(root) || stepsOf(root).isEmpty()) {
            throw BadInputException.in(
                    root.file,
                    "is XML, but not a MarkPoints series with points. Choose the file that ends in MarkPoints.xml.");
        }
    }

    /** Empty when the text is not XML; {@code file} is for messages. */
    public static Optional<MarkPointSeries> inText(Path file, String text) {
        return XmlElement.looksLikeXml(text)
                ? Optional.of(new MarkPointSeries(XmlElement.parse(file, text)))
                : Optional.empty();
    }

    /** Whether it leaves open if the points of some group were lit together or in turn. */
    @Internal
    public boolean mayBeAtOnce() {
        return !root.has(Vocabulary.AT_ONCE) && stepsOf(root).stream().anyMatch(step -> !step.has(Vocabulary.AT_ONCE));
    }

    /** The same series, with groups lit together wherever it does not say. */
    @Internal
    public MarkPointSeries assumingAtOnce() {
        XmlElement said = root.copyAs(root.name);
        said.children.addAll(root.children);
        return mayBeAtOnce() ? new MarkPointSeries(said.set(Vocabulary.AT_ONCE, "True")) : this;
    }

    /** The sweeps through the whole series, if each waits for one trigger and then runs by itself; otherwise 0. */
    @Internal
    public int triggeredSweeps() {
        List<XmlElement> elements = elementsWithoutDummy();
        return !elements.isEmpty()
                        && SeriesPlayback.triggerOf(elements.get(0)).startsWith("first")
                        && elements.stream()
                                .skip(1)
                                .allMatch(element ->
                                        SeriesPlayback.triggerOf(element).isEmpty())
                ? (int) root.amount("Iterations", 1)
                : 0;
    }

    /** From the trigger to the light of the first element that waits for one; 0 if none does. */
    @Internal
    public double secondsAfterTrigger() {
        return elementsWithoutDummy().stream()
                .filter(element -> !SeriesPlayback.triggerOf(element).isEmpty())
                .flatMap(element -> element.children(STEP).stream())
                .mapToDouble(step -> step.amount("InitialDelay", 0) / 1e3)
                .findFirst()
                .orElse(0);
    }

    private List<XmlElement> elementsWithoutDummy() {
        List<XmlElement> elements = root.children(ELEMENT);
        return NaparmPoints.isDummy(elements.get(0)) ? elements.subList(1, elements.size()) : elements;
    }

    public int elementCount() {
        return root.children(ELEMENT).size();
    }

    /** Whether the series waits for a trigger after it has begun, so that its delays do not give the onsets. */
    public boolean waitsForTriggers() {
        List<XmlElement> elements = root.children(ELEMENT);
        for (int at = 0; at < elements.size(); at++) {
            String trigger = SeriesPlayback.triggerOf(elements.get(at));
            boolean onlyStarts = at == 0 && trigger.startsWith("first") && root.amount("Iterations", 1) <= 1;
            if (!trigger.isEmpty() && !onlyStarts) {
                return true;
            }
        }
        return false;
    }

    /**
     * The trials in order, timed from the start of the series.
     *
     * @param points the .gpl of a saved series; without it, the only one beside the series
     * @param environment a file that gives the galvo scale, for a saved series
     */
    public List<LitGroup> trials(
            Segmentation segmentation, @Nullable Path points, @Nullable Path environment, Consumer<String> notes) {
        return trials(segmentation, points, environment, TrialUnit.BY_TIMING, notes);
    }

    /** The same, cut into trials at {@code unit}. {@code points} may also be Naparm's _Points.mat. */
    @Internal
    public List<LitGroup> trials(
            Segmentation segmentation,
            @Nullable Path points,
            @Nullable Path environment,
            TrialUnit unit,
            Consumer<String> notes) {
        Optional<Path> naparm = NaparmPoints.fileFor(root, points);
        noteWhatIsNotUsed(notes);
        if (naparm.isPresent()) {
            notes.accept("The series is from Naparm, so its targets were taken from "
                    + naparm.get().getFileName()
                    + ", in pixels from 1 of an image of this size, and their drives from its weights.");
            return SeriesPlayback.trials(root, new NaparmPoints(naparm.get(), segmentation.field())::of, unit, true);
        }
        SeriesPlayback.Places places =
                stepsOf(root).stream().anyMatch(step -> step.children("Point").isEmpty())
                        ? inPointList(segmentation, points, environment, notes)
                        : step -> step.children("Point").stream()
                                .map(point -> new Spot(point.number("X"), point.number("Y"), 1)
                                        .atDepth(PointList.depthOf(point)))
                                .collect(Collectors.toList());
        if (!root.has(Vocabulary.AT_ONCE)
                && stepsOf(root).stream()
                        .anyMatch(step ->
                                !step.has(Vocabulary.AT_ONCE) && places.of(step).size() > 1)) {
            notes.accept("The series has no AllPointsAtOnce, so the points of a group were taken to be lit one after"
                    + " another, unless it has weights or uses 3D. If an SLM lit them together, add"
                    + " AllPointsAtOnce=\"True\" to the first tag of " + root.file.getFileName() + ".");
        }
        return SeriesPlayback.trials(root, places, unit, false);
    }

    private void noteWhatIsNotUsed(Consumer<String> notes) {
        Set<String> unknown = Vocabulary.unknownUnder(root);
        if (!unknown.isEmpty()) {
            notes.accept("The series has settings that were not used: " + String.join(", ", unknown)
                    + ". If they change the time, place or power of the light, use a table as the log.");
        }
        List<XmlElement> elements = root.children(ELEMENT);
        if (elements.stream()
                        .filter(element -> element.amount(Vocabulary.POWER, 1) > 0)
                        .map(element -> element.text("UncagingLaser"))
                        .distinct()
                        .count()
                > 1) {
            notes.accept("The series uses more than one UncagingLaser. Their powers were compared as if it were one.");
        }
        if (elements.stream()
                .anyMatch(element ->
                        !SeriesPlayback.triggerOf(element).isEmpty() && element.amount("TriggerCount", 1) > 1)) {
            notes.accept("With TriggerCount above 1, an element lets triggers pass before it fires. The onsets must be"
                    + " those of the light, and not of every trigger.");
        }
        if (elements.stream()
                .map(element -> element.text("parameterSet"))
                .anyMatch(set -> !set.matches("(?i)|None|Current ?Settings"))) {
            notes.accept(
                    "An element has a parameterSet of its own. It was read as if that changed neither the zoom nor the power.");
        }
        if (stepsOf(root).stream()
                .flatMap(step -> step.children("Point").stream())
                .anyMatch(point -> !point.text("IsSpiral").equalsIgnoreCase("False")
                        && point.amount("SpiralSizeInMicrons", 0) > WIDEST_SPIRAL_ON_ONE_CELL_MICRONS)) {
            notes.accept("SpiralSizeInMicrons is wider than a cell. Only the cell nearest to each point counts as"
                    + " stimulated, unless matchradius is given.");
        }
        if (!elements.stream().allMatch(element -> element.has(Vocabulary.POWER))) {
            notes.accept("An element has no " + Vocabulary.POWER + ", which was taken to be 1.");
        }
        if (!stepsOf(root).stream().allMatch(step -> step.has("Duration"))) {
            notes.accept("An element has no Duration, which was taken to be 0. Set duration if the light was longer.");
        }
    }

    private SeriesPlayback.Places inPointList(
            Segmentation segmentation, @Nullable Path points, @Nullable Path environment, Consumer<String> notes) {
        PointList list = PointList.read(points == null ? onlyListBeside(notes) : points);
        if (environment == null) {
            throw BadInputException.in(
                    root.file,
                    "names points in galvo volts, which need the rig's scale. Set environment to " + GalvoScale.SOURCES
                            + ".");
        }
        GalvoScale given = GalvoScale.read(environment, TextFile.read(environment), list, notes);
        Optional<GalvoScale> oriented = given.isOriented ? Optional.of(given) : given.orientedBy(list, segmentation);
        if (!oriented.isPresent()) {
            notes.accept("The points of " + list.root.file.getFileName() + " do not clearly fall on cells. The lowest"
                    + " voltages were taken for the left and top edges, which is not so on every rig.");
        } else if (oriented.get().isMirrorOf(given)) {
            notes.accept(
                    "The points fall on cells only when a galvo axis runs from high voltage to low, and were read so.");
        }
        GalvoScale scale = oriented.orElse(given);
        return step -> Arrays.stream(list.pointsOf(step)).map(scale::spotOf).collect(Collectors.toList());
    }

    static boolean isSeries(XmlElement root) {
        return root.name.equals(RUN) || root.name.equals(SAVED);
    }

    static List<XmlElement> stepsOf(XmlElement root) {
        return root.children(ELEMENT).stream()
                .flatMap(element -> element.children(STEP).stream())
                .collect(Collectors.toList());
    }

    private Path onlyListBeside(Consumer<String> notes) {
        List<Path> lists = new ArrayList<>();
        Path folder = root.file.toAbsolutePath().resolveSibling("");
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "[!.]*.{gpl,GPL}")) {
            files.forEach(lists::add);
        } catch (IOException e) {
            throw FileErrors.reading(root.file, e);
        }
        if (lists.size() != 1) {
            throw BadInputException.in(
                    root.file, "names points that are kept in a .gpl file. Set points to that file.");
        }
        notes.accept("The points were taken from " + lists.get(0).getFileName() + ", beside the series.");
        return lists.get(0);
    }
}
