package org.activestim.formats.bruker;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.activestim.formats.LitGroup;
import org.activestim.formats.PlaneDepths;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.Roi;
import org.activestim.recording.Segmentation;
import org.activestim.recording.Stimulus;
import org.activestim.task.BadInputException;

/** Writes a block of groups as a PrairieView point list with its series. */
public final class PrairieViewExport {
    private final PointList list;
    private final XmlElement series;
    private final List<ElementModel> models;
    private final GalvoScale scale;
    private final Path scaleFile;
    private final List<String> notesOnScale = new ArrayList<>();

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
        if (NaparmPoints.made(chosen)) {
            throw BadInputException.in(
                    chosen.file,
                    "was made by Naparm: each of its points has the power of a whole group, and the holograms are made"
                            + " elsewhere. Take the targets from groups.csv into Naparm instead.");
        }
        list = new PointList(points);
        series = chosen;
        scaleFile = scales.get(0);
        scale = GalvoScale.read(scaleFile, templates.getOrDefault(scaleFile, ""), list, notesOnScale::add);
        models = series.children(MarkPointSeries.ELEMENT).stream()
                .filter(element -> element.amount(Vocabulary.POWER, 0) > 0
                        && element.children(MarkPointSeries.STEP).size() == 1)
                .map(element -> new ElementModel(chosen, element, list))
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
        ElementModel model = Collections.min(
                models,
                Comparator.<ElementModel>comparingInt(other -> Math.abs(other.points.length - largest))
                        .thenComparingDouble(ElementModel::powerPerPoint));
        TemplateCopier copier = new TemplateCopier();
        XmlElement points = copier.copy(list.root, PointList.ROOT);
        XmlElement point = unpowered(copier.copy(model.points[0], PointList.POINT));
        XmlElement group =
                unpowered(copier.copy(groupLike(model), PointList.GROUP)).without("X", "Y");
        XmlElement saved = copier.copy(series, MarkPointSeries.SAVED).set("Iterations", 1);
        XmlElement element = copier.copy(model.element, MarkPointSeries.ELEMENT).without(Vocabulary.WEIGHTS);
        XmlElement step =
                copier.copy(model.step, MarkPointSeries.STEP).set("InitialDelay", decimal(model.delayMillis()));
        if (saved.has("Name")) {
            saved.set("Name", "ActiveStim"); // loading it must not replace the user's own series
        }
        Map<Integer, Integer> indexOfCell = addPoints(block, segmentation, oriented, point, points);
        Map<String, String> nameOfGroup = new LinkedHashMap<>();
        for (Stimulus stimulus : block) {
            // A blank visits the first point with the laser off, which keeps the trial's place in time.
            int[] indices = stimulus.isBlank()
                    ? new int[] {0}
                    : cellsOf(stimulus).map(indexOfCell::get).toArray();
            XmlElement first = points.children.get(indices[0]);
            String name = indices.length == 1
                    ? first.text("Name")
                    : nameOfGroup.computeIfAbsent(join(indices, 0, ","), members -> {
                        XmlElement added = group.copyAs(PointList.GROUP)
                                .set("Indices", members)
                                .set("Name", "Group " + (nameOfGroup.size() + 1))
                                .set("Index", points.children.size());
                        points.children.add(first.has("Z") ? added.set("Z", first.text("Z")) : added);
                        return added.text("Name");
                    });
            requireReachable(indices, points);
            XmlElement trial = element.copyAs(MarkPointSeries.ELEMENT)
                    .set(Vocabulary.POWER, decimal(copier.doubtsThePower() ? 0 : model.powerFor(stimulus)));
            trial.children.add(
                    step.copyAs(MarkPointSeries.STEP).set("Points", name).set("Indices", join(indices, 1, ", ")));
            saved.children.add(trial);
        }
        points.save(fileNamed.apply("points.gpl"));
        saved.save(fileNamed.apply("series.xml"));
        oriented.save(fileNamed.apply("scale.csv"));
        List<String> notes = new ArrayList<>();
        notes.add("The PrairieView trials copy " + model.describe() + ", and assume the zoom and position of "
                + scaleFile.getFileName() + ". Check the points on the image before firing.");
        notes.addAll(model.notes(block));
        notes.addAll(copier.notes());
        notes.addAll(notesOnScale);
        return notes;
    }

    /** Adds a copy of {@code model} for each targeted cell, and returns their indices. */
    private Map<Integer, Integer> addPoints(
            List<Stimulus> block, Segmentation segmentation, GalvoScale oriented, XmlElement model, XmlElement points) {
        FieldOfView field = segmentation.field();
        PlaneDepths depths = new PlaneDepths(
                list.points.stream().map(oriented::spotOf).collect(Collectors.toList()), new double[0], segmentation);
        Map<Integer, Integer> indexOfCell = new LinkedHashMap<>();
        for (int cell : block.stream()
                .flatMapToInt(PrairieViewExport::cellsOf)
                .distinct()
                .sorted()
                .toArray()) {
            Roi roi = segmentation.cells().get(cell);
            XmlElement point = model.copyAs(PointList.POINT)
                    .set("X", decimal(oriented.xVolts(LitGroup.fractionOf(roi.centreXPixels(), field.widthPixels()))))
                    .set("Y", decimal(oriented.yVolts(LitGroup.fractionOf(roi.centreYPixels(), field.heightPixels()))))
                    .set("Name", "ROI " + roi.number())
                    .set("Index", indexOfCell.size());
            double depth = depths.depthOf(roi);
            points.children.add(Double.isNaN(depth) ? point.without("Z") : point.set("Z", decimal(depth)));
            indexOfCell.put(cell, indexOfCell.size());
        }
        return indexOfCell;
    }

    /** A group may span planes only if the template shows that the rig can light such a group. */
    private void requireReachable(int[] indices, XmlElement points) {
        if (spansDepths(IntStream.of(indices).mapToObj(points.children::get))
                && !series.text("Use3D").equalsIgnoreCase("True")
                && models.stream().noneMatch(model -> spansDepths(Arrays.stream(model.points)))) {
            throw BadInputException.in(
                    series.file,
                    "has no group in several planes, so the rig may not be able to light one. Give a template that has,"
                            + " or limit targets to one plane.");
        }
    }

    private static boolean spansDepths(Stream<XmlElement> points) {
        return points.map(PointList::depthOf).distinct().count() > 1;
    }

    /** The model's own group in the list, or else any group, or else one of its points. */
    private XmlElement groupLike(ElementModel model) {
        return list.root.children(PointList.GROUP).stream()
                .min(Comparator.comparing(group -> !group.text("Name").equals(model.step.text("Points"))))
                .orElse(model.points[0]);
    }

    /** The series has the power. The list's own belongs to other targets, and serves only a point fired by hand. */
    private static XmlElement unpowered(XmlElement target) {
        return target.has(Vocabulary.POWER) ? target.set(Vocabulary.POWER, 0) : target;
    }

    private static IntStream cellsOf(Stimulus stimulus) {
        return stimulus.cells();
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
