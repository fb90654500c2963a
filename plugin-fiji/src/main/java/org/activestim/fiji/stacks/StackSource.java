package org.activestim.fiji.stacks;

import ij.plugin.frame.RoiManager;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.activestim.formats.RecordingSource;
import org.activestim.recording.Recording;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;
import org.activestim.workflow.Inputs;
import org.activestim.workflow.stacks.MovieTraces;
import org.activestim.workflow.stacks.Planes;
import org.jspecify.annotations.Nullable;

/** The stack in front, with the ROIs of a Suite2p folder or else those of the ROI Manager. */
public final class StackSource {
    private final Inputs.Builder inputs;
    private final StackMovie movie;
    private final @Nullable RecordingSource suite2p;
    private final ij.gui.Roi[] outlines;

    /** Takes over {@code inputs}, whose Suite2p folder then gives only the ROIs. */
    public StackSource(Inputs.Builder inputs, @Nullable Integer channel) {
        List<Path> named = inputs.build().paths();
        this.inputs = inputs.suite2p(Collections.emptyList());
        List<Path> logs = inputs.build().paths();
        List<Path> suite2pFolders = named.subList(0, named.size() - logs.size());
        if (logs.isEmpty()) {
            throw new BadInputException("stimlog is missing. Give the log of when each group was lit.");
        }
        if (suite2pFolders.size() > 1) {
            throw new BadInputException("One stack takes the ROIs of one Suite2p folder. Give suite2p once.");
        }
        movie = StackMovie.inFront(channel);
        suite2p = suite2pFolders.isEmpty() ? null : RecordingSource.at(suite2pFolders.get(0));
        RoiManager manager = RoiManager.getInstance();
        outlines = manager == null ? new ij.gui.Roi[0] : manager.getRoisAsArray();
        if (suite2p == null && outlines.length == 0) {
            throw new BadInputException(
                    "There are no ROIs. Give a Suite2p folder, or outline the cells in the ROI Manager.");
        }
    }

    public StackMovie movie() {
        return movie;
    }

    /** For each plane of the stack, the plane that the ROIs call it. */
    public int[] planes() {
        return suite2p == null ? IntStream.range(0, movie.planeCount()).toArray() : Planes.in(movie, suite2p);
    }

    /** The inputs, with traces taken from the whole stack. */
    public Inputs withExtractedTraces() {
        return inputs.recordingFrom(this::extract).build();
    }

    /** The inputs, with Suite2p's own traces where they are of this stack's length, which saves reading it. */
    public Inputs withAnyTraces() {
        return inputs.recordingFrom(this::anyTraces).build();
    }

    private Recording extract(Progress progress) {
        return suite2p != null
                ? MovieTraces.withRoisOf(movie, suite2p, movie.frameRateHertz(), progress)
                : MovieTraces.withRois(
                        movie,
                        Outlines.toCells(outlines, movie, progress),
                        movie.micronsPerPixel(),
                        movie.frameRateHertz(),
                        progress);
    }

    private Recording anyTraces(Progress progress) {
        if (suite2p != null && suite2p.hasTraces()) {
            Recording saved = suite2p.recording(progress);
            if (Math.abs(saved.frameCount() - movie.frameCount()) <= 1) {
                return saved;
            }
        }
        return extract(progress);
    }
}
