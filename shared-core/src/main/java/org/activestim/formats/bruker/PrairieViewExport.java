package org.activestim.formats.bruker;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.formats.LitGroup;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.Roi;
import org.activestim.recording.Segmentation;
import org.activestim.recording.Stimulus;
import org.activestim.task.BadInputException;

/** Writes a block of groups as a PrairieView point list with its series. */
public final class PrairieViewExport {
    private static final String POWER = "UncagingLaserPower";

    private final PointList list;
    private final XmlElement series;
    private final List<XmlElement> models;
    private final GalvoScale scale;
    private final Path scaleFile;

    /** Takes the text of each template by its file: a point list, a series, and something that gives the scale. */
    public PrairieViewExport(Map<Path, String> templates) {
        Map<String, XmlElement> roots = new LinkedHashMap<>();
        List<Path> scales = new ArrayList<>();
        templates.forEach((file, text) -> {
            XmlElement root =
                    XmlElement.looksLikeXml(text) ? XmlElement.parse(file, text) : new XmlElement(file, "", 0);
            if (!MarkPointSeries.isSeries(root) && !root.name.equals(PointList.ROOT)) {
                scales.add(file);
            } else if (roots.put(root.name, root) != null) {
                throw BadInputException.in(file, "is the second template of its kind. Give one of each.");
            }
        });
        XmlElement points = roots.get(PointList.ROOT);
        XmlElement run = roots.get(MarkPointSeries.RUN);
        XmlElement chosen = roots.containsKey(MarkPointSeries.SAVED) ? roots.get(MarkPointSeries.SAVED) : run;
        if (run != null) {
            scales.add(run.file);
        }
        if (points == null || chosen == null || scales.isEmpty()) {
            String missing = points == null ? "a point list (.gpl)" : "a MarkPoints series (.xml)";
            throw BadInputException.in(
                    templates.keySet().iterator().next(),
                    "is not enough to model an export on. For ScanImage, give a TIFF of a stimulation. For PrairieView, add "
                            + (points == null || chosen == null ? missing : GalvoScale.SOURCES)
                            + " as another template.");
        }
        list = new PointList(points);
        series = chosen;
        scaleFile = scales.get(0);
        scale = GalvoScale.read(scaleFile, templates.getOrDefault(scaleFile, ""), list);
        models = series.children(MarkPointSeries.ELEMENT).stream()
                .filter(element -> element.amount(POWER, 0) > 0
                        && element.children(MarkPointSeries.STEP).size() == 1)
                .collect(Collectors.toList());
        if (models.isEmpty()) {
            throw BadInputException.in(
                    series.file,
                    "has no element with laser power to model the trials on. Choose a series that you fired.");
        }
    }

    /** Writes each file where {@code fileNamed} says, and returns what the user should know before firing them. */
    public List<String> write(List<Stimulus> block, Segmentation segmentation, Function<String, Path> fileNamed) {
        GalvoScale oriented = scale.isOriented
                ? scale
                : scale.orientedBy(list, segmentation)
                        .orElseThrow(
                                () -> BadInputException.in(
                                        scaleFile,
                                        "does not say which way the galvos run, and the points of "
                                                + list.root.file.getFileName()
                                                + " do not show it by falling on these cells. Give a .gpl of this field of view, the"
                                                + " MarkPoints XML of a run, or a table of the volts at left, right, top and bottom."));
        int largest = block.stream().mapToInt(Stimulus::size).max().orElse(0);
        XmlElement model = models.stream()
                .min(Comparator.comparingInt(element -> Math.abs(list.pointsOf(stepOf(element)).length - largest)))
                .orElseThrow(IllegalStateException::new);
        XmlElement[] modelPoints = list.pointsOf(stepOf(model));
        for (XmlElement point : modelPoints) {
            if (!point.text("Z").equals(modelPoints[0].text("Z"))) {
                throw point.refusal("Z", "differs within the group, so the depth of the cells is unknown");
            }
        }
        Map<Integer, Integer> indexOfCell = new LinkedHashMap<>();
        block.stream()
                .flatMapToInt(PrairieViewExport::cellsOf)
                .sorted()
                .forEach(cell -> indexOfCell.putIfAbsent(cell, indexOfCell.size()));
        XmlElement points = list.root.copyAs(PointList.ROOT);
        indexOfCell.forEach((cell, index) -> points.children.add(
                point(modelPoints[0], segmentation.cells().get(cell), segmentation.field(), oriented)
                        .set("Index", index)));
        XmlElement saved = series.copyAs(MarkPointSeries.SAVED).set("Iterations", 1);
        boolean shared = Protocol.isAtOnce(series, stepOf(model));
        Map<String, String> nameOfGroup = new LinkedHashMap<>();
        for (Stimulus stimulus : block) {
            // A blank visits the first point with the laser off, which keeps the trial's place in time.
            int[] indices = stimulus.isBlank()
                    ? new int[] {0}
                    : cellsOf(stimulus).map(indexOfCell::get).toArray();
            String name = indices.length == 1
                    ? points.children.get(indices[0]).text("Name")
                    : nameOfGroup.computeIfAbsent(
                            join(indices, 0, ","), members -> "Group " + (nameOfGroup.size() + 1));
            XmlElement element = model.copyAs(MarkPointSeries.ELEMENT);
            if (stimulus.isBlank() || (shared && stimulus.size() < modelPoints.length)) {
                element.set(POWER, decimal(model.number(POWER) * stimulus.size() / modelPoints.length));
            }
            element.children.add(stepOf(model)
                    .copyAs(MarkPointSeries.STEP)
                    .set("Points", name)
                    .set("Indices", join(indices, 1, ", ")));
            saved.children.add(element);
        }
        nameOfGroup.forEach((members, name) -> points.children.add(
                group(modelPoints[0]).set("Indices", members).set("Name", name).set("Index", points.children.size())));
        points.save(fileNamed.apply("points.gpl"));
        saved.save(fileNamed.apply("series.xml"));
        oriented.save(fileNamed.apply("scale.csv"));
        return notes(block, model, shared);
    }

    private List<String> notes(List<Stimulus> block, XmlElement model, boolean shared) {
        int size = list.pointsOf(stepOf(model)).length;
        List<String> notes = new ArrayList<>();
        notes.add("The PrairieView trials copy the element " + stepOf(model).text("Points") + " of "
                + series.file.getFileName()
                + " (power " + model.text(POWER) + ", " + size + " points " + (shared ? "at once" : "one after another")
                + ", delay " + stepOf(model).text("InitialDelay") + " ms), and assume the zoom and position of "
                + scaleFile.getFileName() + ". Check the points on the image before firing.");
        if (shared && block.stream().anyMatch(stimulus -> !stimulus.isBlank() && stimulus.size() != size)) {
            notes.add("Some groups differ in size from the template's. The power setting is lowered in proportion for"
                    + " smaller ones and never raised for larger ones; check that against your power calibration.");
        }
        if (block.stream().anyMatch(stimulus -> stimulus.totalDrive() < stimulus.size())) {
            notes.add(
                    "PrairieView has one power for a whole group, so every target gets full drive. Use the series, not"
                            + " groups.csv, as the log of this block.");
        }
        return notes;
    }

    private static XmlElement point(XmlElement model, Roi roi, FieldOfView field, GalvoScale scale) {
        return model.copyAs(PointList.POINT)
                .set("X", decimal(scale.xVolts(LitGroup.fractionOf(roi.centreXPixels(), field.widthPixels()))))
                .set("Y", decimal(scale.yVolts(LitGroup.fractionOf(roi.centreYPixels(), field.heightPixels()))))
                .set("Name", "ROI " + roi.number());
    }

    /** Like the list's own first group, or like a point without its place. */
    private XmlElement group(XmlElement modelPoint) {
        List<XmlElement> groups = list.root.children(PointList.GROUP);
        XmlElement group = (groups.isEmpty() ? modelPoint : groups.get(0))
                .copyAs(PointList.GROUP)
                .without("X", "Y");
        return modelPoint.has("Z") ? group.set("Z", modelPoint.text("Z")) : group;
    }

    private static XmlElement stepOf(XmlElement element) {
        return element.children(MarkPointSeries.STEP).get(0);
    }

    private static IntStream cellsOf(Stimulus stimulus) {
        return IntStream.range(0, stimulus.size()).map(stimulus::cell);
    }

    private static String join(int[] indices, int first, String separator) {
        return IntStream.of(indices)
                .mapToObj(index -> String.valueOf(index + first))
                .collect(Collectors.joining(separator));
    }

    private static String decimal(double value) {
        return new BigDecimal(value, new MathContext(12)).stripTrailingZeros().toPlainString();
    }
}
