package org.activestim.loop.safety;

import org.activestim.loop.Train;
import org.activestim.task.Internal;

/** The light of one trial, as the limits see it. The arrays are shared, and never changed. */
@Internal
public final class Dose {
    /** For each spot, the number under which its rest is counted. */
    public final int[] cells;

    final double[] cellMilliwatts;
    /** The whole beam's, which also covers what the panel loses. */
    public final double totalMilliwatts;

    public final Train train;

    public Dose(int[] cells, double[] cellMilliwatts, double totalMilliwatts, Train train) {
        this.cells = cells;
        this.cellMilliwatts = cellMilliwatts;
        this.totalMilliwatts = totalMilliwatts;
        this.train = train;
    }

    /** A sham has no spot, and its beam is what leaks through with the power down. */
    boolean isSham() {
        return cells.length == 0;
    }
}
