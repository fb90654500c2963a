package org.activestim.loop.drive;

import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.holography.Illumination;
import org.activestim.holography.Targeting;
import org.activestim.linalg.Vectors;
import org.activestim.loop.Exposure;
import org.activestim.loop.Protocol;
import org.activestim.loop.decide.OnlineExperiment;
import org.activestim.loop.imaging.Shift;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;

/** Makes the mask and the power for each group that the experiment proposes, and has it journalled. One thread uses it. */
final class HologramPreparer {
    private final RunSetup setup;
    private final OnlineExperiment experiment;
    private final Shift offset;

    private final Targeting targeting;
    private final Random random;
    private final double mostMilliwatts;

    /** The cells lie {@code offset} from their ROIs today. */
    HologramPreparer(RunSetup setup, OnlineExperiment experiment, Shift offset, double mostMilliwatts) {
        this.setup = setup;
        this.experiment = experiment;
        this.offset = offset;
        Protocol protocol = setup.protocol;
        random = new Random(protocol.seed() + experiment.trialCount());
        Rois today = new Rois(setup.cells.asList().stream()
                .map(roi -> Roi.at(
                        roi.number(),
                        roi.plane(),
                        roi.centreXPixels() + offset.xPixels,
                        roi.centreYPixels() + offset.yPixels))
                .collect(Collectors.toList()));
        targeting = new Targeting(setup.calibration, today, protocol.cellMilliwatts());
        this.mostMilliwatts = Math.min(mostMilliwatts, setup.calibration.power().maxMilliwatts());
    }

    PreparedTrial next(Shift aim) {
        PreparedTrial plan = light(experiment.propose(cell -> setup.canLight(cell, aim)), aim);
        experiment.commit(plan.stimulus);
        return plan;
    }

    /** The plan for a group that is already chosen, for cells that lie {@code aim} from their ROIs. */
    PreparedTrial light(Stimulus wanted, Shift aim) {
        Shift drift = aim.minus(offset);
        Stimulus group = wanted;
        Exposure exposure = null;
        while (exposure == null && !group.isBlank()) {
            Illumination light = targeting.illuminate(group, drift.xPixels, drift.yPixels);
            double total = light.totalMilliwatts();
            if (!(total > 0 && light.efficiency() <= 1.0005)) {
                group = keep(group, group.size() - 1); // spots so near that they share their light
            } else if (total > mostMilliwatts) {
                group = keep(group, Math.min(group.size() - 1, (int) (group.size() * mostMilliwatts / total)));
            } else if (!setup.calibration.power().covers(total)) {
                group = Stimulus.BLANK; // the laser cannot be turned down this far
            } else {
                exposure = new Exposure(
                        light.mask(),
                        IntStream.range(0, group.size()).map(group::cell).toArray(),
                        Vectors.of(group.size(), light::milliwattsAt),
                        total,
                        setup.protocol.train());
            }
        }
        if (exposure == null && setup.protocol.shams()) {
            // A flat mask sends what leaks through into the zero-order block.
            exposure = Exposure.sham(
                    targeting.illuminate(Stimulus.BLANK).mask(),
                    setup.calibration.power().minMilliwatts(),
                    setup.protocol.train());
        }
        PreparedTrial plan = new PreparedTrial(group, exposure, aim, group.size() < wanted.size());
        experiment.plan(plan.stimulus, plan.totalMilliwatts());
        return plan;
    }

    /** Targets are dropped at random, since dropping the costliest would starve the edges of the field. */
    private Stimulus keep(Stimulus group, int size) {
        double[] drives = group.toDrives(setup.cells.size());
        for (int left = group.size(); left > size; ) {
            int cell = group.cell(random.nextInt(group.size()));
            left -= drives[cell] > 0 ? 1 : 0;
            drives[cell] = 0;
        }
        return Stimulus.fromDrives(drives);
    }
}
