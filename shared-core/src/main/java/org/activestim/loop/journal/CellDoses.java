package org.activestim.loop.journal;

import org.activestim.loop.Pulse;
import org.activestim.recording.Stimulus;
import org.activestim.task.Internal;

/** The light that each cell has had: its spot's power, P sqrt(drive), times the time with the gate open. */
@Internal
public final class CellDoses {
    private CellDoses() {}

    /** A copy of {@code millijoules} with one more trial. A beam that read stronger than planned counts for more. */
    public static double[] plus(
            double[] millijoules, Stimulus group, double cellMilliwatts, double plannedMilliwatts, Pulse pulse) {
        double[] sums = millijoules.clone();
        for (int target = 0; target < group.size() && plannedMilliwatts > 0; target++) {
            sums[group.cell(target)] +=
                    pulse.millijoules() * cellMilliwatts * Math.sqrt(group.drive(target)) / plannedMilliwatts;
        }
        return sums;
    }
}
