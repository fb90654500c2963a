package org.activestim.formats.suite2p;

import java.util.List;

/** Says what is missing or doubtful in a Suite2p folder, and what is done instead. */
final class Shortcomings {
    private static final double DEFAULT_RATE_HERTZ = 10;

    private Shortcomings() {}

    static void note(Contents contents, List<String> notes) {
        for (Part part : contents.parts) {
            Store store = part.store;
            String place = contents.parts.size() > 1 ? "plane" + part.plane.number() + " has" : "There is";
            if (!store.has(Store.STAT)) {
                notes.add(place + " no " + store.nameOf(Store.STAT) + ", so the positions of its cells are unknown.");
            }
            if (!store.has(Store.ISCELL)) {
                notes.add(place + " no " + store.nameOf(Store.ISCELL) + ", so every ROI is taken for a cell.");
            }
            if (store.has(Store.F) && !store.has(Store.FNEU)) {
                notes.add(
                        place + " no " + store.nameOf(Store.FNEU) + ", so its traces are not corrected for neuropil.");
            }
            if (!part.plane.hasMetadata) {
                notes.add(place + " no ops.npy or db.npy, so the bad frames and the image are unknown.");
            }
            int bad = part.plane.badFrames.cardinality();
            if (bad > part.plane.framesJudged / 2) {
                notes.add("Suite2p marked " + bad + " of " + part.plane.framesJudged
                        + " frames as bad, and they count as missing. Check the registration.");
            }
        }
        if (contents.parts.size() > 1) {
            notes.add("ROI numbers run on from plane to plane, as in Suite2p's combined view.");
        }
        if (contents.planes.stream().anyMatch(plane -> plane.isStrip)) {
            notes.add("The planes are strips of one wide field. Distances between cells of different strips are not"
                    + " true, and targets should be given as ROI numbers.");
        }
        if (contents.planes.stream().anyMatch(plane -> plane.frameRateHertz == DEFAULT_RATE_HERTZ)) {
            notes.add("Suite2p's frame rate is 10 Hz, which is its default. If that is not the true rate of each plane,"
                    + " set framerate.");
        }
    }
}
