package org.activestim.workflow;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.formats.npy.TrialsFile;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.recording.Segmentation;
import org.activestim.recording.Trials;
import org.activestim.recording.Verdict;
import org.activestim.results.ResultFolder;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;

/** An experiment from trials files, with positions from a segmentation given apart or from the fits that wrote them. */
final class TrialsLoader {
    private TrialsLoader() {}

    static Experiment load(Inputs inputs, RunNotes remarks) {
        List<Trials> files = new ArrayList<>();
        List<Segmentation> saved = new ArrayList<>();
        for (Path file : inputs.trials) {
            remarks.step("Reading trials", (double) files.size() / inputs.trials.size());
            Trials trials = VersionOneFit.complete(TrialsFile.read(file, remarks::warn), file);
            Segmentation cells = ResultFolder.cellsBeside(file, trials.rois())
                    .orElseGet(() -> Segmentation.of(trials.rois().recorded(), FieldOfView.UNKNOWN));
            files.add(trials.withCells(cells.cells()));
            saved.add(cells);
            requireNamedColumns(files.get(0), inputs.trials.get(0), files.get(files.size() - 1), file);
        }
        List<String> names = inputs.trials.stream().map(Path::toString).collect(Collectors.toList());
        Combination combination = new Combination(names, remarks);
        int[] shared = combination.sharedCells(files.stream().map(Trials::rois).collect(Collectors.toList()));
        Trials all = combination.join(files.stream()
                .map(trials -> trials.selectCells(SharedCells.cellsOf(trials.rois(), shared)))
                .collect(Collectors.toList()));
        inputs.keysForTraces()
                .forEach(key -> remarks.warn(
                        key + " has no effect here: a trials file holds responses that are already summed."));
        all.verdict()
                .filter(verdict -> verdict.level() != Verdict.Level.TRUST)
                .ifPresent(verdict -> remarks.warn(verdict.warning()));

        int placed = IntStream.range(0, saved.size())
                .filter(file -> hasAnyPosition(saved.get(file).cells()))
                .findFirst()
                .orElse(0);
        Segmentation cells = inputs.suite2p.isEmpty()
                ? saved.get(placed)
                : givenApart(
                        inputs.suite2p,
                        all.rois().recorded(),
                        files.get(placed).rois().recorded(),
                        names.get(placed),
                        remarks);
        cells = cells.select(SharedCells.cellsOf(cells.cells(), shared));
        all = all.withCells(cells.cells());
        return new Experiment(
                all,
                all.rois().layout().isSquare() ? cells : Segmentation.of(all.rois(), cells.field()),
                null,
                remarks);
    }

    private static void requireNamedColumns(Trials first, Path firstFile, Trials other, Path file) {
        Rois one = first.rois().recorded();
        Rois another = other.rois().recorded();
        if (one.size() != another.size() && isUnnamed(one) && isUnnamed(another)) {
            throw BadInputException.in(
                    file,
                    "has " + another.size() + " cells, but " + firstFile + " has " + one.size()
                            + ". Give each file a rois array that names its columns.");
        }
    }

    /** Numbered from 0 and without positions, as in a file that has no rois array. */
    private static boolean isUnnamed(Rois cells) {
        return cells.get(cells.size() - 1).number() == cells.size() - 1 && !hasAnyPosition(cells);
    }

    private static boolean hasAnyPosition(Rois cells) {
        return cells.asList().stream().anyMatch(Roi::hasPosition);
    }

    private static Segmentation givenApart(
            List<Path> folders, Rois needed, Rois known, String name, Progress progress) {
        Segmentation given = Experiment.segmentationOf(folders, Progress.SILENT);
        String folder = folders.get(0).toString();
        Combination.requirePositionsOf(known, name, given.cells(), folder, progress);
        int[] unknown = Arrays.stream(needed.numbers())
                .filter(number -> given.cells().cellOf(number) < 0)
                .toArray();
        if (unknown.length > 0) {
            throw new BadInputException(
                    name + ": has columns that are not cells of " + folder + ": " + RunNotes.rois(unknown)
                            + ". Give it a rois array of Suite2p's ROI numbers, or leave suite2p out.");
        }
        if (isUnnamed(known) && given.cells().size() > known.size()) {
            progress.warn(name + " has " + known.size() + " cells, and the segmentation " + folder + " has "
                    + given.cells().size() + ". They were given the positions of ROIs 0 to " + (known.size() - 1)
                    + "; if they are others, give the file a rois array.");
        }
        return given;
    }
}
