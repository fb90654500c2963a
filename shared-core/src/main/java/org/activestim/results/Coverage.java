package org.activestim.results;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Vectors;
import org.activestim.recording.MatrixLayout;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Trials;
import org.activestim.task.Internal;

/** What a set of trials can and cannot say, whatever the responses were. */
public final class Coverage {
    private static final double NOTABLE_MISSING_SHARE = 0.2;

    private final MatrixLayout layout;
    private final int[] trialsOfCell;
    private final int groupCount;
    private final int blankCount;
    private final int inseparableCount;
    private final double missingShare;

    public Coverage(Trials trials) {
        layout = trials.rois().layout();
        trialsOfCell = Stimulus.usesOfEachCell(trials.stimuli(), trials.cellCount());
        Set<Stimulus> groups = new LinkedHashSet<>(trials.stimuli());
        groups.remove(Stimulus.BLANK);

        long missing = 0;
        for (int trial = 0; trial < trials.count(); trial++) {
            missing += countMissing(layout.ofRecorded(trials.responses().row(trial)));
        }
        groupCount = groups.size();
        blankCount = Collections.frequency(trials.stimuli(), Stimulus.BLANK);
        inseparableCount = countInseparable(groups, trials.cellCount());
        missingShare = missing / ((double) trials.count() * layout.recordedCount());
    }

    /** Distinct groups, blanks aside. */
    public int groupCount() {
        return groupCount;
    }

    public int blankCount() {
        return blankCount;
    }

    public int trialsTargeting(int cell) {
        return trialsOfCell[cell];
    }

    /** The cells that were targeted at least once, ascending. */
    public int[] targetedCells() {
        return Indices.where(trialsOfCell.length, cell -> trialsOfCell[cell] > 0);
    }

    /** Those of {@link #targetedCells} that were recorded, and so have a direct response. */
    public int[] recordedTargets() {
        return Arrays.stream(targetedCells()).filter(layout::isRecorded).toArray();
    }

    /** The median over the cells that were targeted. */
    @Internal
    public double usualTrialsOfATarget() {
        return Vectors.median(Arrays.stream(trialsOfCell)
                .filter(count -> count > 0)
                .asDoubleStream()
                .toArray());
    }

    /** The share of all responses that are missing. */
    public double missingShare() {
        return missingShare;
    }

    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        int targeted = targetedCells().length;
        if (groupCount < targeted) {
            warnings.add(groupCount + (groupCount == 1 ? " distinct group fixes" : " distinct groups fix") + " only "
                    + groupCount + " of the " + targeted + " directions needed to tell the targeted cells apart."
                    + " The effects of those groups are measured, but how each is shared among its cells rests on"
                    + " the model. New groups would teach more than repeats.");
        }
        String kind = layout.isSquare() ? "cell" : "target";
        if (inseparableCount > 0) {
            warnings.add(inseparableCount + " " + kind + "s were only ever stimulated together with the same other "
                    + kind + ", so" + " the data cannot say which of them caused an effect.");
        }
        if (targeted < layout.targetCount()) {
            warnings.add((layout.targetCount() - targeted) + " of the " + layout.targetCount() + " " + kind
                    + "s were never" + (layout.isSquare() ? " targeted." : " stimulated.")
                    + " Their columns hold no measurement: a zero there does not mean no connection.");
        }
        if (missingShare > NOTABLE_MISSING_SHARE) {
            warnings.add(Math.round(100 * missingShare) + "% of the responses are missing, and were left out.");
        }
        return warnings;
    }

    private static int countMissing(double[] responses) {
        int missing = 0;
        for (double response : responses) {
            missing += Double.isNaN(response) ? 1 : 0;
        }
        return missing;
    }

    /** Cells that share their whole list of groups and drives with another, compared by a 64-bit hash. */
    private static int countInseparable(Set<Stimulus> groups, int cells) {
        long[] hashes = new long[cells];
        long index = 0;
        for (Stimulus group : groups) {
            index++;
            for (int target = 0; target < group.size(); target++) {
                long mixed = (hashes[group.cell(target)] + index + Double.doubleToLongBits(group.drive(target)))
                        * 0x9e3779b97f4a7c15L;
                hashes[group.cell(target)] = mixed ^ (mixed >>> 29);
            }
        }
        Map<Long, Integer> counts = new HashMap<>();
        Arrays.stream(hashes).filter(hash -> hash != 0).forEach(hash -> counts.merge(hash, 1, Integer::sum));
        return counts.values().stream().mapToInt(count -> count > 1 ? count : 0).sum();
    }
}
