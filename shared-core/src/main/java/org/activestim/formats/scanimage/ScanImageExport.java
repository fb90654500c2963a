package org.activestim.formats.scanimage;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.activestim.formats.LitGroup.Spot;
import org.activestim.formats.PlaneDepths;
import org.activestim.formats.json.Json;
import org.activestim.formats.text.TextFile;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.Roi;
import org.activestim.recording.Segmentation;
import org.activestim.recording.Stimulus;
import org.activestim.task.BadInputException;

/** Writes a block of groups as ScanImage ROI groups with their sequence. */
public final class ScanImageExport {
    private static final String LOADER = String.join(
            "\n",
            "% Loads this block into ScanImage. Run it while photostimulation is stopped; it starts nothing.",
            "folder = fileparts(mfilename('fullpath'));",
            "sequence = load(fullfile(folder, 'sequence.txt'))';",
            "groups = scanimage.mroi.RoiGroup.empty(1, 0);",
            "for k = 1:max(sequence)",
            "    groups(k) = scanimage.mroi.RoiGroup.loadFromFile(fullfile(folder, sprintf('group%04d.roi', k)));",
            "end",
            "hSI.hPhotostim.stimRoiGroups = groups;",
            "hSI.hPhotostim.stimulusMode = 'sequence';",
            "hSI.hPhotostim.sequenceSelectedStimuli = sequence;",
            "hSI.hPhotostim.numSequences = 1;",
            "");

    private final ScanImageHeader header;

    /** Refuses a header that has no group to copy. */
    public ScanImageExport(ScanImageHeader header) {
        this.header = header;
        if (modelsIn(header).isEmpty()) {
            throw BadInputException.in(
                    header.file,
                    "has no group with one SLM pattern and some power to model the new groups on. Choose a TIFF of a"
                            + " holographic stimulation in this plane.");
        }
    }

    /** Writes each file where {@code fileNamed} says, and returns what the user should know before firing them. */
    public List<String> write(List<Stimulus> block, Segmentation segmentation, Function<String, Path> fileNamed) {
        FieldOfView field = segmentation.field();
        ScanImageHeader placed = header.inImageOf(field);
        if (field.widthPixels() != placed.widthPixels() || field.heightPixels() != placed.heightPixels()) {
            throw BadInputException.in(
                    header.file,
                    "is for images of " + header.widthPixels() + " x " + header.heightPixels()
                            + " pixels, but the cells"
                            + " were found in " + field.widthPixels() + " x " + field.heightPixels()
                            + ". Choose a TIFF of this field of view as the template.");
        }
        int largest = block.stream().mapToInt(Stimulus::size).max().orElse(0);
        List<GroupModel> models = modelsIn(placed);
        GroupModel model = Collections.min(
                models,
                Comparator.<GroupModel>comparingInt(other -> Math.abs(other.targets - largest))
                        .thenComparingDouble(GroupModel::powerPerTarget));
        double ownDepth = model.stimulus.pattern.get(0)[2];
        List<Spot> spots = models.stream()
                .flatMap(other -> other.stimulus.spots(placed.layout).stream())
                .map(spot -> header.isThreeDimensional() ? spot : spot.atDepth(ownDepth))
                .collect(Collectors.toList());
        ToDoubleFunction<Roi> depthOf = new PlaneDepths(spots, header.planeDepths(), segmentation)::depthOf;
        Map<Stimulus, Integer> numberOf = new LinkedHashMap<>();
        block.forEach(stimulus -> numberOf.putIfAbsent(stimulus, numberOf.size() + 1));
        Random identifiers = new Random(block.hashCode());
        JsonArray groups = new JsonArray();
        for (Stimulus stimulus : numberOf.keySet()) {
            String name = String.format(Locale.ROOT, "group%04d", groups.size() + 1);
            JsonObject group = model.imitate(name, stimulus, segmentation, depthOf, identifiers);
            Json.write(fileNamed.apply(name + ".roi"), group);
            groups.add(group);
        }
        List<String> sequence =
                block.stream().map(numberOf::get).map(String::valueOf).collect(Collectors.toList());
        TextFile.write(fileNamed.apply("sequence.txt"), String.join("\n", sequence) + "\n");
        TextFile.write(fileNamed.apply("load_block.m"), LOADER);
        TextFile.write(fileNamed.apply("planned_header.txt"), plannedHeader(groups, sequence));
        return notes(model, models, block, segmentation);
    }

    /** A group that was never fired may be a test at any power, so it is no model. */
    private static List<GroupModel> modelsIn(ScanImageHeader header) {
        List<GroupModel> models = new ArrayList<>();
        header.firedGroups()
                .forEach(group -> GroupModel.of(group, header.layout).ifPresent(models::add));
        return models;
    }

    /** The block in the form of a TIFF's header, so that it can be read back as a log. */
    private String plannedHeader(JsonArray groups, List<String> sequence) {
        StringBuilder text = new StringBuilder();
        header.settings.forEach((key, value) -> {
            if (key.matches(
                    "hRoiManager\\.(imagingFovDeg|pixelsPerLine|linesPerFrame|scan(Frame|Volume)Rate|mroiEnable)"
                            + "|hStackManager\\.(zs|numFramesPerVolumeWithFlyback)|hPhotostim\\.zMode|hScan2D\\.logAverageFactor|objectiveResolution")) {
                text.append("SI.")
                        .append(key)
                        .append(" = ")
                        .append(value.replaceAll("\\s++", " "))
                        .append('\n');
            }
        });
        JsonObject roiGroups = new JsonObject();
        roiGroups.add("photostimRoiGroups", groups);
        if (header.imagingGroup != null) {
            roiGroups.add("imagingRoiGroup", header.imagingGroup.raw());
        }
        JsonObject document = new JsonObject();
        document.add("RoiGroups", roiGroups);
        return text + "SI.hPhotostim.numSequences = 1\nSI.hPhotostim.sequencePosition = 1\n"
                + "SI.hPhotostim.sequenceSelectedStimuli = [" + String.join(" ", sequence) + "]\n\n" + document + "\n";
    }

    private List<String> notes(
            GroupModel model, List<GroupModel> models, List<Stimulus> block, Segmentation segmentation) {
        List<String> notes = new ArrayList<>(Arrays.asList(
                "The ScanImage groups copy a group of " + model.targets + " targets from " + header.file.getFileName()
                        + ", and assume its zoom and position. Check them on the image before firing."));
        notes.addAll(model.notes());
        notes.addAll(header.doubtsAboutPlaces());
        if (block.stream()
                .anyMatch(stimulus -> !stimulus.isBlank() && stimulus.totalDrive() < model.fullDrive - 1e-6)) {
            notes.add("Where a group is smaller than the template's, the power is lowered so that no cell gets more"
                    + " than it did there.");
        }
        if (block.stream().anyMatch(stimulus -> stimulus.totalDrive() > model.fullDrive + 1e-6)) {
            notes.add("Some groups are larger than the template's. The power is never raised, so each of their cells"
                    + " gets less than it did there.");
        }
        double provenReach =
                models.stream().mapToDouble(other -> other.reachDegrees).max().orElse(0);
        long beyond = block.stream()
                .filter(stimulus -> model.reachOf(stimulus, segmentation) > provenReach)
                .count();
        if (beyond > 0) {
            notes.add(
                    beyond + " of " + block.size() + " groups spread wider than any in the template. Check that the SLM"
                            + " reaches their outer targets.");
        }
        return notes;
    }
}
