package org.activestim.results.analysis;

import java.util.List;
import java.util.function.BiPredicate;
import org.activestim.linalg.Matrix;
import org.activestim.recording.Rois;
import org.activestim.results.Connection;
import org.activestim.simulate.Cortex;
import org.activestim.task.Internal;

/** A list of connections, scored against a simulation's truth. */
@Internal
public final class ListAccuracy {
    /** Closer pairs are not scored: stray light and wiring cannot be told apart there. */
    public static final double NEAR_MICRONS = 30;

    private int existing;
    private int found;
    private int wrong;
    private int held;

    /**
     * @param fitted the cells that the list counts by, whose ROI numbers are the simulation's cells
     * @param places the simulation's cells, in microns
     * @param connected by responder and sender
     * @param truth the effects, in the units of the fit
     */
    public ListAccuracy(
            List<Connection> list, Rois fitted, Rois places, BiPredicate<Integer, Integer> connected, Matrix truth) {
        BiPredicate<Integer, Integer> scored =
                (responder, sender) -> !(places.get(responder).distancePixels(places.get(sender)) < NEAR_MICRONS);
        for (int responder = 0; responder < places.size(); responder++) {
            for (int sender = 0; sender < places.size(); sender++) {
                existing += scored.test(responder, sender) && connected.test(responder, sender) ? 1 : 0;
            }
        }
        for (Connection pair : list) {
            int responder = fitted.get(pair.responder()).number();
            int sender = fitted.get(pair.stimulated()).number();
            double effect = truth.get(responder, sender);
            if (scored.test(responder, sender)) {
                boolean right = connected.test(responder, sender) && effect * pair.effect() > 0;
                found += right ? 1 : 0;
                wrong += right ? 0 : 1;
                held += right && pair.low() <= effect && effect <= pair.high() ? 1 : 0;
            }
        }
    }

    /** For a fit of the trials of {@link Cortex#run}. */
    public static ListAccuracy of(List<Connection> list, Cortex cortex) {
        return new ListAccuracy(list, cortex.rois(), cortex.rois(), cortex::isConnected, cortex.truth());
    }

    /** The connections that there are to find. */
    public int existing() {
        return existing;
    }

    /** Listed pairs that are connected, and with the sign listed. */
    public int found() {
        return found;
    }

    /** The share of the list that is not; 0 for an empty list. */
    public double falseShare() {
        return wrong / (double) Math.max(1, found + wrong);
    }

    /** The share of those found whose 95% interval holds the truth; NaN when none was found. */
    public double coverage() {
        return held / (double) found;
    }
}
