package org.activestim.formats.export;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.formats.bruker.PrairieViewExport;
import org.activestim.formats.output.OutputFolder;
import org.activestim.formats.scanimage.ScanImageExport;
import org.activestim.formats.scanimage.ScanImageHeader;
import org.activestim.formats.text.TextFile;
import org.activestim.recording.Roi;
import org.activestim.recording.Segmentation;
import org.activestim.recording.Stimulus;
import org.activestim.task.BadInputException;

/** Writes groups for ScanImage or PrairieView as copies of the user's own files, with only the targets changed. */
public final class RigExport {
    private interface Writer {
        List<String> write(List<Stimulus> block, Segmentation segmentation, Function<String, Path> fileNamed);
    }

    private final List<Path> templates;
    private final String subfolder;
    private final Writer writer;

    private RigExport(List<Path> templates, String subfolder, Writer writer) {
        this.templates = templates;
        this.subfolder = subfolder;
        this.writer = writer;
    }

    /** Takes one ScanImage TIFF or header, or PrairieView's point list, series and scale in any order. */
    public static RigExport modelledOn(List<Path> templates) {
        if (templates.isEmpty()) {
            throw new IllegalArgumentException("An export needs a file to be modelled on");
        }
        Map<Path, String> texts = new LinkedHashMap<>();
        for (Path file : templates) {
            Optional<ScanImageHeader> header = ScanImageHeader.inTiff(file);
            if (!header.isPresent()) {
                header = ScanImageHeader.inText(file, texts.computeIfAbsent(file, TextFile::read));
            }
            if (header.isPresent()) {
                if (templates.size() > 1) {
                    throw BadInputException.in(
                            file, "is from ScanImage and is all that is needed. Give no other template.");
                }
                return new RigExport(templates, "scanimage", new ScanImageExport(header.get())::write);
            }
        }
        return new RigExport(templates, "prairieview", new PrairieViewExport(texts)::write);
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
        if (targets.stream().map(Roi::plane).distinct().count() > 1) {
            throw new BadInputException(
                    "The targets lie in several planes, whose depths Suite2p does not record, so they"
                            + " cannot be exported. Limit the targets to the template's plane, or use groups.csv.");
        }
        templates.forEach(out::protect);
        return writer.write(block, segmentation, name -> out.file(subfolder + "/" + name));
    }
}
