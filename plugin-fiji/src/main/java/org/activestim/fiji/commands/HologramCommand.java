package org.activestim.fiji.commands;

import java.io.File;
import org.activestim.fiji.bridge.Host;
import org.activestim.fiji.bridge.WritingOperation;
import org.activestim.workflow.hologram.HologramSettings;
import org.activestim.workflow.hologram.Holograms;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** The keys of {@link Holograms}. */
@Plugin(
        type = Command.class,
        name = "hologram",
        label = "Hologram",
        description = "Make an SLM phase mask for each group of spots.",
        headless = true)
public final class HologramCommand extends WritingOperation {
    @Parameter(
            label = "Table of spots",
            description =
                    "A CSV with the columns group, fx and fy, and optionally defocus and weight. With a calibration, x and y in image pixels will do, as in design's groups.csv.")
    private File spots;

    @Parameter(
            label = "SLM width (pixels)",
            description = "Needed unless a calibration is given.",
            min = "8",
            max = "16384",
            required = false)
    private Integer width;

    @Parameter(
            label = "SLM height (pixels)",
            description = "Needed unless a calibration is given.",
            min = "8",
            max = "16384",
            required = false)
    private Integer height;

    @Parameter(
            label = "Calibration",
            description = "A calibration saved at the microscope. It describes the SLM in full.",
            required = false)
    private File calibration;

    @Parameter(
            label = "Flatness map",
            description =
                    "Phase to add to every mask: an 8-bit BMP, PNG or NPY of the SLM's size, in which 256 is one wave.",
            required = false,
            style = ADVANCED)
    private File flatness;

    @Parameter(
            label = "Phase look-up table",
            description = "A text file with the grey level of each of the 256 phase levels.",
            required = false,
            style = ADVANCED)
    private File lut;

    @Parameter(
            label = "Boost far spots",
            description = "Make up for the light that ideal pixels lose as the deflection grows.",
            style = ADVANCED)
    private boolean compensate;

    @Parameter(
            label = "Measured efficiency",
            description =
                    "Make up for these losses instead: an NPY grid over fy (rows) and fx (columns), from -0.5 to 0.5.",
            required = false,
            style = ADVANCED)
    private File efficiency;

    @Parameter(
            label = "Largest boost",
            description = "Spots that would need a greater factor are refused. Unset, it is 2.",
            min = "1",
            required = false,
            style = ADVANCED)
    private Double maxboost;

    @Parameter(
            label = "Zero-order block radius",
            description = "Spots nearer than this to the centre, in cycles per SLM pixel, are refused.",
            min = "0",
            max = "0.5",
            required = false,
            style = ADVANCED)
    private Double block;

    @Parameter(label = "Seed", description = "Picks the spots' starting phases.", style = ADVANCED)
    private long seed = 1;

    @Override
    protected void execute(Host host) {
        HologramSettings settings = HologramSettings.builder(spots.toPath())
                .panel(width, height)
                .calibration(path(calibration))
                .flatness(path(flatness))
                .lookUpTable(path(lut))
                .compensate(compensate)
                .efficiency(path(efficiency))
                .maxBoost(maxboost)
                .blockRadiusCycles(block)
                .seed(seed)
                .build();
        host.print(Holograms.run(settings, out(), overwrite(), host));
    }
}
