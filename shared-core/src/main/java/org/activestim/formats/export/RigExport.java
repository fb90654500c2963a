package org.activestim.formats.export;

import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.formats.FileErrors;
import org.activestim.formats.FormatReader.Confidence;
import org.activestim.formats.FormatReaders;
import org.activestim.formats.InputFile;
import org.activestim.formats.output.OutputFolder;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.recording.Segmentation;
import org.activestim.recording.Stimulus;
import org.activestim.task.BadInputException;

/** Writes groups for a microscope's own software, through the {@link RigExporter} that recognises the user's files. */
public final class RigExport {
    private static final double NOTABLE_SHIFT_PIXELS = 2;

    private final List<Path> templates;
    private final String subfolder;
    private final RigExporter.BlockWriter writer;

    private RigExport(List<Path> templates, String subfolder, RigExporter.BlockWriter writer) {
        this.templates = templates;
        this.subfolder = subfolder;
        this.writer = writer;
    }

    /** Takes one ScanImage TIFF or header, or PrairieView's point list, series and scale in any order. */
    public static RigExport modelledOn(List<Path> templates) {
        if (templates.isEmpty()) {
            throw new IllegalArgumentException("An export needs a file to be modelled on");
        }
        FormatReaders<RigExporter> exporters = new FormatReaders<>(RigExporter.class);
        Path telling = templates.stream()
                .filter(file -> exporters.all().stream()
                        .anyMatch(exporter -> exporter.recognise(new InputFile(file)) != Confidence.NONE))
                .findFirst()
                .orElse(templates.get(0));
        if (!Files.isRegularFile(telling)) {
            throw FileErrors.reading(telling, new NoSuchFileException(telling.toString()));
        }
        return exporters.read(
                telling,
                (exporter, file) -> new RigExport(templates, exporter.folderName(), exporter.modelledOn(templates)));
    }

    /** Writes into a subfolder of {@code out}, and returns what the user should know before firing the block. */
    public List<String> write(List<Stimulus> block, Segmentation segmentation, OutputFolder out) {
        List<Roi> targets = block.stream()
                .flatMap(stimulus -> IntStream.range(0, stimulus.size()).mapToObj(stimulus::cell))
                .distinct()
                .map(segmentation.cells()::get)
                .collect(Collectors.toList());
        if (targets.isEmpty()) {
            throw new BadInputException("The block has only blank trials, so there is nothing to export.");
        }
        if (!segmentation.field().hasSize() || !targets.stream().allMatch(Roi::hasPosition)) {
            throw new BadInputException(
                    "An export for the microscope needs the positions of the cells and the size of the"
                            + " image. Give a Suite2p folder that has stat.npy and ops.npy.");
        }
        templates.forEach(out::protect);
        List<String> notes = new ArrayList<>(
                writer.write(block, inRawImage(segmentation), name -> out.file(subfolder + "/" + name)));
        double[] shift =
                segmentation.field().registrationShiftPixels(targets.get(0).plane());
        if (Math.hypot(shift[0], shift[1]) >= NOTABLE_SHIFT_PIXELS) {
            notes.add(String.format(
                    Locale.ROOT,
                    "The export aims where the cells usually lay in the raw frames: %.0f pixels further in x and %.0f in y than in the registered image"
                            + " (the registration's xoff and yoff). Leave the field where it was, and check the targets against a live image.",
                    shift[0],
                    shift[1]));
        }
        return notes;
    }

    /** A rig aims in the raw image, and ROIs lie in the registered one. */
    private static Segmentation inRawImage(Segmentation registered) {
        UnaryOperator<Rois> moved = rois -> new Rois(rois.asList().stream()
                .map(roi -> {
                    double[] shift = registered.field().registrationShiftPixels(roi.plane());
                    return shift[0] == 0 && shift[1] == 0
                            ? roi
                            : Roi.at(
                                    roi.number(),
                                    roi.plane(),
                                    roi.centreXPixels() + shift[0],
                                    roi.centreYPixels() + shift[1]);
                })
                .collect(Collectors.toList()));
        return new Segmentation(
                moved.apply(registered.cells()),
                moved.apply(registered.others()),
                Collections.emptyMap(),
                registered.field());
    }
}
