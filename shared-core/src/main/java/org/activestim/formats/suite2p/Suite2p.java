package org.activestim.formats.suite2p;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.activestim.formats.RecordingSource;
import org.activestim.recording.Recording;
import org.activestim.recording.Rois;
import org.activestim.recording.Segmentation;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;
import org.jspecify.annotations.Nullable;

/** Suite2p's results, as far as their files are there. Opening reads all but the traces. */
public final class Suite2p implements RecordingSource {
    private final Path picked;
    private final CombinedViewChoice contents;
    private final Segmentation segmentation;
    private final List<String> notes = new ArrayList<>();

    private Suite2p(Path picked) {
        this.picked = picked;
        contents = new CombinedViewChoice(Layout.of(picked), notes);
        segmentation = contents.assemble(notes);
        Suite2pWarnings.note(contents, notes);
    }

    /** Takes a plane, {@code combined}, the {@code suite2p} folder, a folder above it, a file in one, or a Fall.mat. */
    public static Suite2p open(Path picked) {
        return new Suite2p(picked);
    }

    /** Every plane that has a folder, with or without ROIs. */
    public List<Suite2pPlane> planes() {
        return Collections.unmodifiableList(contents.planes);
    }

    /** What the user should know about how the files were read. */
    @Override
    public List<String> notes() {
        return Collections.unmodifiableList(notes);
    }

    /** Whether any ROI is marked as a cell, so that {@link #segmentation()} will succeed. */
    public boolean hasCells() {
        return segmentation.cells().size() > 0;
    }

    /** Whether {@link #recording} has what it needs. */
    @Override
    public boolean hasTraces() {
        return hasCells() && contents.parts.stream().allMatch(PlaneRois::hasTraces);
    }

    @Override
    public Segmentation segmentation() {
        if (!hasCells()) {
            throw BadInputException.in(
                    picked,
                    segmentation.others().size() == 0
                            ? "has no ROIs (stat.npy). Let Suite2p finish its cell detection, or choose another folder."
                            : "none of its " + segmentation.others().size()
                                    + " ROIs is marked as a cell in iscell.npy. Mark the cells in Suite2p.");
        }
        return segmentation;
    }

    /** The traces of the cells, with bad frames and padding missing. */
    @Override
    public Recording recording(Progress progress) {
        Rois cells = segmentation().cells();
        for (PlaneRois part : contents.parts) {
            if (!part.hasTraces()) {
                throw BadInputException.in(
                        part.store.location(),
                        "has no traces (" + part.store.nameOf(PlaneStore.F)
                                + "). Copy them there, or let Suite2p finish its extraction.");
            }
        }
        TraceReader reader = new TraceReader(contents.parts, cells);
        float[][] fluorescence = reader.read(PlaneStore.F, progress);
        if (contents.usesCombined) {
            reader.markPadding(fluorescence);
        }
        boolean hasNeuropil = contents.parts.stream().anyMatch(part -> part.store.has(PlaneStore.FNEU));
        return recordingOf(fluorescence, hasNeuropil ? reader.read(PlaneStore.FNEU, progress) : null);
    }

    /** Takes over traces that were extracted afresh, one for each cell, and adds what Suite2p knows of the movie. */
    public Recording recordingOf(float[][] fluorescence, float @Nullable [][] neuropil) {
        Rois cells = segmentation().cells();
        Suite2pPlane first = contents.planeOf(cells.get(0).plane());
        Recording.Builder builder = Recording.builder(segmentation, fluorescence)
                .frameRateHertz(first.frameRateHertz)
                .neuropilCoefficient(first.neuropilCoefficient)
                .framesPerFile(first.framesPerFile)
                .framesPerFolder(first.framesPerFolder)
                .notes(notes);
        boolean foreignMask = false;
        for (int cell = 0; cell < cells.size(); cell++) {
            Suite2pPlane plane = contents.planeOf(cells.get(cell).plane());
            float[] trace = fluorescence[cell];
            // Planes differ by a frame when the recording stopped within a volume.
            if (Math.abs(plane.framesJudged - trace.length) <= 1 || plane.framesJudged == endOfData(trace)) {
                plane.badFrames.stream()
                        .filter(frame -> frame < trace.length)
                        .forEach(frame -> trace[frame] = Float.NaN);
            } else {
                foreignMask |= !plane.badFrames.isEmpty();
            }
        }
        if (foreignMask) {
            builder.notes(Collections.singletonList("Suite2p's list of bad frames is for a movie of another length than"
                    + " the traces, so it was not used."));
        }
        return (neuropil == null ? builder : builder.neuropil(neuropil)).build();
    }

    /** What was found, a line for each plane and a line in all. The {@link #notes()} are not repeated. */
    @Override
    public List<String> describe() {
        List<String> lines = new ArrayList<>();
        for (Suite2pPlane plane : contents.planes) {
            List<String> facts = new ArrayList<>();
            long cells = countIn(segmentation.cells(), plane);
            long rois = cells + countIn(segmentation.others(), plane);
            facts.add(rois == 0 ? "no ROIs" : cells + " cells among " + rois + " ROIs");
            int frames = contents.parts.stream()
                    .filter(part -> part.plane == plane && part.hasTraces())
                    .mapToInt(part -> part.frameCount)
                    .findFirst()
                    .orElse(plane.frameCount());
            if (frames > 0) {
                facts.add(frames + " frames");
            }
            if (plane.frameRateHertz > 0) {
                facts.add(String.format(Locale.ROOT, "%.4g Hz", plane.frameRateHertz));
            }
            if (plane.widthPixels() > 0) {
                facts.add(plane.widthPixels() + " x " + plane.heightPixels() + " pixels");
            }
            if (!plane.badFrames.isEmpty()) {
                facts.add(plane.badFrames.cardinality() + " bad frames");
            }
            if (plane.framesPerFile.length > 1) {
                facts.add(plane.framesPerFile.length + " movie files");
            }
            plane.registeredMovie().ifPresent(movie -> facts.add("registered movie " + movie.getFileName()));
            lines.add(plane.folder() + ": " + String.join(", ", facts));
        }
        lines.add(segmentation.cells().size() + " cells in all, " + (hasTraces() ? "with" : "without") + " traces");
        return lines;
    }

    private long countIn(Rois rois, Suite2pPlane plane) {
        return rois.asList().stream()
                .filter(roi -> contents.planeOf(roi.plane()) == plane)
                .count();
    }

    private static int endOfData(float[] trace) {
        int end = trace.length;
        while (end > 0 && Float.isNaN(trace[end - 1])) {
            end--;
        }
        return end;
    }
}
