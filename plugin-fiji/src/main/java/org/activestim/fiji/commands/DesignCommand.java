package org.activestim.fiji.commands;

import java.io.File;
import org.activestim.fiji.bridge.Host;
import org.activestim.fiji.bridge.KeyGroup;
import org.activestim.workflow.design.Design;
import org.activestim.workflow.design.DesignSettings;
import org.jspecify.annotations.Nullable;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** The keys of {@link Design}. */
@Plugin(
        type = Command.class,
        name = "design",
        label = "Design",
        description = "Choose the next groups to stimulate, from the trials so far or a Suite2p folder alone.",
        headless = true)
public final class DesignCommand extends DesignOperation {
    @Parameter(
            label = "New trials",
            description =
                    "How many trials to design. Without it: 100, or for lowrank as many as so far if that is more.",
            min = "1",
            required = false)
    private @Nullable Integer count;

    @KeyGroup("Export and report")
    @Parameter(
            label = "Files from your rig",
            description = "A ScanImage TIFF or header, or PrairieView MarkPoints files, on which to model an export.",
            required = false,
            style = ADVANCED)
    private File @Nullable [] template;

    @KeyGroup("What to learn")
    @Parameter(
            label = "Choose from the groups so far",
            description = "Take the groups of the trials so far as the fixed list.",
            style = ADVANCED)
    private boolean samegroups;

    @KeyGroup("Export and report")
    @Parameter(
            label = "Pixel size (microns)",
            description = "Puts a scale bar on the map of the targets. Suite2p does not record it.",
            min = "0",
            required = false,
            persist = false,
            style = ADVANCED)
    private @Nullable Double pixelsize;

    @Parameter(
            label = "Time between trials (s)",
            description = "For the forecast's minutes. Without it: as in the trials so far, if they have times.",
            min = "0",
            required = false,
            persist = false,
            style = ADVANCED)
    private @Nullable Double interval;

    @Override
    protected void execute(Host host) {
        DesignSettings settings = designSettings()
                .count(count)
                .trialSeconds(interval)
                .rigTemplates(paths(template))
                .reusesGroups(samegroups)
                .micronsPerPixel(pixelsize)
                .build();
        Design.run(settings, out(), overwrite(), host).describe().forEach(host::print);
        host.showReport(out().resolve(Design.REPORT));
    }
}
