package org.activestim.workflow.design;

import java.nio.file.Path;
import java.util.List;
import org.activestim.design.Limits;
import org.activestim.loop.decide.DesignAim;
import org.activestim.recording.Segmentation;
import org.activestim.task.Internal;
import org.activestim.task.Progress;
import org.activestim.workflow.Experiment;

/** The settings of a design, checked against their cells, for a loop that chooses its groups one by one. */
@Internal
public final class OpenDesign {
    public final List<Path> inputs;
    public final Segmentation segmentation;
    public final Limits limits;
    public final DesignAim aim;

    public OpenDesign(DesignSettings settings, Progress progress) {
        Experiment experiment = Experiment.load(settings.inputs, progress);
        Request request = new Request(settings, experiment, progress::warn);
        inputs = settings.inputs.paths();
        segmentation = experiment.segmentation();
        limits = request.limits;
        aim = new DesignAim(
                segmentation.cells(),
                settings.policy,
                request.focus,
                settings.rank,
                settings.seed,
                settings.dropsDeadTargets);
    }
}
