package org.activestim.formats.suite2p;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.recording.Recording;

/** Says what is missing or doubtful in a Suite2p folder, and what is done instead. */
final class Suite2pWarnings {
    private static final double DEFAULT_RATE_HERTZ = 10;

    private Suite2pWarnings() {}

    static void note(CombinedViewChoice contents, List<String> notes) {
        for (PlaneRois part : contents.parts) {
            PlaneStore store = part.store;
            String place = contents.parts.size() > 1 ? "plane" + part.plane.number() + " has" : "There is";
            if (!store.has(PlaneStore.STAT)) {
                notes.add(place + " no " + store.nameOf(PlaneStore.STAT)
                        + ", so the positions of its cells are unknown.");
            }
            if (!store.has(PlaneStore.ISCELL)) {
                notes.add(place + " no " + store.nameOf(PlaneStore.ISCELL) + ", so every ROI is taken for a cell.");
            }
            if (store.has(PlaneStore.F) && !store.has(PlaneStore.FNEU)) {
                notes.add(place + " no " + store.nameOf(PlaneStore.FNEU)
                        + ", so its traces are not corrected for neuropil.");
            }
            if (!part.plane.hasMetadata) {
                notes.add(place + " no ops.npy or db.npy, so the bad frames and the image are unknown.");
            }
            noteTraces(part, contents, notes);
            noteDrawnRois(part, contents.parts.size() == 1 && !contents.usesCombined, notes);
            noteCurationBeside(part, notes);
            int bad = part.plane.badFrames.cardinality();
            if (bad > part.plane.framesJudged / 2) {
                notes.add("Suite2p marked " + bad + " of " + part.plane.framesJudged
                        + " frames as bad, and they count as missing. Check the registration.");
            }
        }
        List<Suite2pPlane> used = contents.planes.stream()
                .filter(plane ->
                        contents.usesCombined || contents.parts.stream().anyMatch(part -> part.plane == plane))
                .collect(Collectors.toList());
        // Planes share their settings and their motion, so the first with anything to say speaks for all.
        used.stream()
                .map(plane -> plane.notes)
                .filter(own -> !own.isEmpty())
                .findFirst()
                .ifPresent(notes::addAll);
        if (used.stream()
                        .mapToDouble(plane -> plane.frameRateHertz)
                        .filter(rate -> rate > 0)
                        .distinct()
                        .count()
                > 1) {
            notes.add("The planes were given different frame rates (fs). That of the first was used for all.");
        }
        if (contents.parts.size() > 1) {
            notes.add("ROI numbers run on from plane to plane, as in Suite2p's combined view.");
        }
        if (contents.planes.stream().anyMatch(plane -> plane.isStrip)) {
            notes.add("The planes are strips of one wide field. Distances between cells of different strips are not"
                    + " true, and targets should be given as ROI numbers.");
        }
        if (contents.planes.stream().anyMatch(plane -> plane.aspect > 0 && Math.abs(plane.aspect - 1) > 0.05)) {
            notes.add(
                    "Suite2p's aspect or diameter says that the pixels are not square. Distances are counted as if they were.");
        }
        if (contents.planes.stream().anyMatch(plane -> plane.frameRateHertz == DEFAULT_RATE_HERTZ)) {
            notes.add("Suite2p's frame rate is 10 Hz, which is its default. If that is not the true rate of each plane,"
                    + " set framerate.");
        }
    }

    private static void noteTraces(PlaneRois part, CombinedViewChoice contents, List<String> notes) {
        Suite2pPlane plane = part.plane;
        if (!contents.usesCombined
                && part.hasTraces()
                && plane.frameCount() > 0
                && Math.abs(plane.frameCount() - part.frameCount) > 1) {
            notes.add(part.store.nameOf(PlaneStore.F) + " has " + part.frameCount + " frames, but Suite2p read "
                    + plane.frameCount() + " (nframes). If the traces were cut or binned since, the log and the frame"
                    + " rate must count as they now do.");
        }
        if (part != contents.parts.get(0) || !part.hasTraces() || !part.store.has(PlaneStore.FNEU)) {
            return;
        }
        if (!plane.extractsNeuropil()) {
            notes.add("neuropil_extract was off, so the traces are not corrected for neuropil.");
        } else if (!plane.givesNeuropilCoefficient) {
            notes.add("Suite2p's neuropil coefficient is not in its files, so it is taken to be "
                    + Recording.USUAL_NEUROPIL_COEFFICIENT + " unless neuropil is given.");
        }
    }

    /** Suite2p's window puts drawn ROIs first, and keeps the list as it was in stat_orig.npy. */
    private static void noteDrawnRois(PlaneRois part, boolean alone, List<String> notes) {
        int drawn = 0;
        while (drawn < part.count() && part.outlines.get(drawn).isDrawn) {
            drawn++;
        }
        if (drawn > 0 && drawn < part.count()) {
            notes.add(drawn + (drawn == 1 ? " ROI was" : " ROIs were") + " drawn by hand in "
                    + part.store.folder().getFileName()
                    + " and put first, so every later ROI number is " + drawn
                    + " higher than before. For a log with the earlier numbers, "
                    + (alone ? "lower firstroi by " + drawn + "." : "renumber it, or give its targets as positions."));
        } else if (drawn == 0 && new NpyStore(part.store.folder()).has("stat_orig")) {
            notes.add("There is a stat_orig.npy in " + part.store.folder().getFileName()
                    + ", so ROIs may have been drawn by hand, which moves every ROI number."
                    + " Check that the log has today's numbers.");
        }
    }

    /** Clicks in Suite2p's window change iscell.npy, and not a Fall.mat that was saved before. */
    private static void noteCurationBeside(PlaneRois part, List<String> notes) {
        NpyStore beside = new NpyStore(part.store.folder());
        if (part.store instanceof MatStore && beside.has(PlaneStore.ISCELL)) {
            int[] shape = beside.shape(PlaneStore.ISCELL);
            boolean same = shape.length == 2 && shape[0] == part.count() && shape[1] > 0;
            float[][] labels = same
                    ? beside.rows(
                            PlaneStore.ISCELL, IntStream.range(0, shape[0]).toArray())
                    : new float[0][];
            if (!same || IntStream.range(0, labels.length).anyMatch(roi -> (labels[roi][0] != 0) != part.isCell[roi])) {
                notes.add(part.store.location().getFileName()
                        + " was used, but the iscell.npy beside it marks other ROIs as cells, and Suite2p keeps your edits there."
                        + " To use them, save the MAT file again from Suite2p"
                        + (beside.has(PlaneStore.F) ? ", or choose the folder." : "."));
            }
        }
    }
}
