package org.activestim.estimate.bayes.planning;

import org.activestim.estimate.bayes.data.DesignGram;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Stimulus;
import org.activestim.task.Internal;

/**
 * The off-diagonal of the centred Gram matrix, O[j, k], as planned trials go by: how much more often two senders were given
 * together than chance would have it. The larger O[j, k]^2, the harder their effects are to tell apart. Cost: group^2 for a
 * trial, and cells for a row. Not safe across threads.
 */
@Internal
public final class CoStimulation {
    private final DesignGram known;
    /** Rows are made when a sender is first planned. */
    private final float[][] planned;

    private final double[] plannedDrives;
    private int plannedTrials;

    public CoStimulation(DesignGram known) {
        this.known = known;
        planned = new float[known.cellCount()][];
        plannedDrives = new double[known.cellCount()];
    }

    public void observe(Stimulus fired) {
        plannedTrials++;
        for (int target = 0; target < fired.size(); target++) {
            int cell = fired.cell(target);
            float[] row = planned[cell] == null ? new float[planned.length] : planned[cell];
            for (int other = 0; other < fired.size(); other++) {
                row[fired.cell(other)] += (float) (fired.drive(target) * fired.drive(other));
            }
            planned[cell] = row;
            plannedDrives[cell] += fired.drive(target);
        }
    }

    public double[] row(int sender) {
        double[] row = known.matrix.row(sender);
        Vectors.addScaled(row, (known.centring - 1) * known.trialCount * known.meanDrive[sender], known.meanDrive);
        float[] later = planned[sender];
        if (later != null) {
            double mean = plannedDrives[sender] / plannedTrials;
            for (int other = 0; other < row.length; other++) {
                row[other] += later[other] - mean * plannedDrives[other];
            }
        }
        row[sender] = 0;
        return row;
    }
}
