package org.activestim.loop.probe;

import static org.activestim.loop.support.Checks.plain;
import static org.activestim.loop.support.Checks.positive;
import static org.activestim.loop.support.Checks.require;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.holography.Calibration;
import org.activestim.holography.Reach;
import org.activestim.loop.Protocol;
import org.activestim.loop.drive.OverlappingRois;
import org.activestim.recording.Rois;
import org.activestim.task.Internal;

/** Which cells get test shots, at which powers and how often. The pulse or train, and the limits, are a protocol's. */
@Internal
public final class ShotPlan {
    private static final int MOST_REPEATS = 20;
    private static final int MOST_POWERS = 10;

    final Protocol protocol;
    /** At each cell, rising. */
    final double[] milliwatts;

    final int repeats;
    private final int[] roiNumbers;

    /** No ROI numbers means every cell that the light can reach. */
    public ShotPlan(Protocol protocol, int[] roiNumbers, double[] cellMilliwatts, int repeats) {
        this.protocol = protocol;
        this.roiNumbers = roiNumbers.clone();
        this.repeats = repeats;
        milliwatts = Arrays.stream(cellMilliwatts).distinct().sorted().toArray();
        require(repeats >= 1 && repeats <= MOST_REPEATS, "Give 1 to " + MOST_REPEATS + " shots at each power.");
        require(milliwatts.length >= 1 && milliwatts.length <= MOST_POWERS, "Give 1 to " + MOST_POWERS + " powers.");
        double limit = protocol.limits().cellMilliwatts();
        for (double power : milliwatts) {
            positive("The power of a test shot", power);
            require(
                    power <= limit,
                    "A test shot of " + plain(power) + " mW is over the limit of " + plain(limit)
                            + " mW a cell. Use less power.");
        }
    }

    /** One cell has a longer trace, and a triggered image. */
    boolean isForOneCell() {
        return roiNumbers.length == 1;
    }

    /** The cells that will be lit. Refuses a plan that can light none. */
    int[] cells(Rois rois, Calibration calibration) {
        for (int number : roiNumbers) {
            require(rois.cellOf(number) >= 0, "ROI " + number + " is not one of the cells. Choose another.");
        }
        int[] reachable = (roiNumbers.length == 0
                        ? IntStream.range(0, rois.size())
                        : Arrays.stream(roiNumbers).map(rois::cellOf).distinct())
                .filter(cell -> calibration.reach(
                                rois.get(cell).centreXPixels(),
                                rois.get(cell).centreYPixels(),
                                rois.get(cell).plane())
                        == Reach.REACHABLE)
                .toArray();
        require(
                reachable.length > 0,
                "The light cannot reach " + (isForOneCell() ? "ROI " + roiNumbers[0] : "any of these cells")
                        + ". Choose another cell, or move the field of view.");
        require(
                calibration.power().covers(milliwatts[0]),
                "The power was calibrated from " + plain(calibration.power().minMilliwatts()) + " to "
                        + plain(calibration.power().maxMilliwatts()) + " mW, so " + plain(milliwatts[0])
                        + " mW cannot be given. Change the lowest power.");
        return new OverlappingRois(rois, reachable, calibration).distinct;
    }

    /** Each cell once, in new company each time, so that a cell that its neighbour drives does not seem to fire. */
    List<int[]> round(int[] cells, Rois rois, Random random) {
        List<Integer> waiting = Arrays.stream(cells).boxed().collect(Collectors.toList());
        Collections.shuffle(waiting, random);
        List<int[]> groups = new ArrayList<>();
        while (!waiting.isEmpty()) {
            List<Integer> group = new ArrayList<>();
            for (int cell : waiting) {
                if (group.size() < protocol.groupSize()
                        && group.stream()
                                .allMatch(other ->
                                        rois.get(cell).distancePixels(rois.get(other)) >= protocol.spacingPixels())) {
                    group.add(cell);
                }
            }
            waiting.removeAll(group);
            groups.add(group.stream().mapToInt(Integer::intValue).sorted().toArray());
        }
        return groups;
    }
}
