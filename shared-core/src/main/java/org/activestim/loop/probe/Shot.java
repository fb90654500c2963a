package org.activestim.loop.probe;

import java.util.Arrays;
import org.activestim.loop.Pulse;
import org.activestim.task.Internal;

/** One test shot as it was given. The arrays are shared, and never changed. */
@Internal
public final class Shot {
    public final int[] cells;
    public final double cellMilliwatts;
    public final Pulse pulse;
    /** Every cell's rise in dF/F; NaN if the shot or its frames were cut short. */
    public final double[] responses;
    /** From the onset, for {@link #trace}. */
    public final double[] seconds;
    /** The first target's dF/F, which is NaN in the lit frames. */
    public final double[] trace;

    Shot(int[] cells, double cellMilliwatts, Pulse pulse, Sweep sweep, int cellCount) {
        this.cells = cells;
        this.cellMilliwatts = cellMilliwatts;
        this.pulse = pulse;
        responses = sweep.responses(cellCount);
        seconds = sweep.seconds();
        trace = sweep.trace(cells[0]);
    }

    boolean lights(int cell) {
        return Arrays.stream(cells).anyMatch(target -> target == cell);
    }
}
