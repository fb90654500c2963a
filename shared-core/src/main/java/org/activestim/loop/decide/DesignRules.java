package org.activestim.loop.decide;

import static org.activestim.loop.support.Checks.require;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.activestim.design.Focus;
import org.activestim.design.Limits;
import org.activestim.design.Policy;
import org.activestim.loop.Guard;
import org.activestim.loop.Protocol;
import org.activestim.loop.Timing;
import org.activestim.recording.Rois;
import org.activestim.task.Internal;

/** A protocol in the design's terms: which cells, by which policy, within which limits. */
@Internal
public final class DesignRules {
    final Protocol protocol;
    final Rois cells;
    final DesignAim aim;

    private final int[] listedCells;

    /** Refuses a protocol that lists an ROI that is no cell. */
    public DesignRules(Protocol protocol, Rois cells) {
        this.protocol = protocol;
        this.cells = cells;
        Policy policy = Policy.named(protocol.policy());
        Focus focus =
                new Focus(cellsOf(protocol.senderRois(), "senders"), cellsOf(protocol.responderRois(), "responders"));
        // A control must not learn from the responses.
        boolean isControl = policy == Policy.RANDOM || policy == Policy.UNIFORM;
        aim = new DesignAim(cells, policy, focus, Policy.RANK_FROM_DATA, protocol.seed(), !isControl);
        listedCells = protocol.targetRois().length == 0
                ? IntStream.range(0, cells.size()).toArray()
                : cellsOf(protocol.targetRois(), "targets");
    }

    /** The cells that the protocol allows as targets. */
    public int[] listedCells() {
        return listedCells.clone();
    }

    /** For a rig that can light these of the listed cells. */
    public Limits limits(int[] targets) {
        // The design must stay within the guard's rest even when one trial is late and the next is not.
        double spanMillis = 1000 * protocol.limits().restSeconds()
                + protocol.train().spanMillis()
                + Guard.CLOSING_MILLIS
                + Timing.LATE_MILLIS;
        return Limits.groupsOf(protocol.groupSize())
                .targets(targets)
                .restTrials((int) Math.ceil(spanMillis / protocol.trialMillis()) - 1)
                .maxShare(protocol.cellShare())
                .spacingPixels(protocol.spacingPixels())
                .blankShare(protocol.blankShare())
                .build();
    }

    private int[] cellsOf(int[] roiNumbers, String role) {
        for (int number : roiNumbers) {
            require(
                    cells.cellOf(number) >= 0,
                    "ROI " + number + " is listed among the " + role + ", but is not one of the cells. Remove it.");
        }
        return Arrays.stream(roiNumbers).map(cells::cellOf).distinct().toArray();
    }
}
