package org.activestim.fiji.commands;

import ij.ImagePlus;
import ij.WindowManager;
import java.io.File;
import org.activestim.fiji.bridge.Host;
import org.activestim.fiji.bridge.Operation;
import org.activestim.fiji.stacks.RoiDisplay;
import org.activestim.fiji.stacks.StackMovie;
import org.activestim.fiji.view.Windows;
import org.activestim.formats.RecordingSource;
import org.activestim.task.BadInputException;
import org.activestim.workflow.stacks.Planes;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Shows a segmentation. */
@Plugin(
        type = Command.class,
        name = "loadrois",
        label = "Load ROIs",
        description = "Put Suite2p's cells into the ROI Manager and on an image, named by ROI number.")
public final class LoadRoisCommand extends Operation {
    @Parameter(
            label = "Suite2p folder",
            description =
                    "The suite2p folder, a plane in it, the folder above it, a Fall.mat, or an NWB or CaImAn file.",
            style = FILE_OR_FOLDER)
    private File suite2p;

    @Parameter(
            label = "Draw on",
            description = "Suite2p's mean image, or the image or stack in front.",
            choices = {"mean", "front"})
    private String image = "mean";

    @Parameter(
            label = "Also draw rejected ROIs",
            description = "Draw the ROIs that are not cells too, in blue, in the overlay only.")
    private boolean rejected;

    @Parameter(
            label = "Replace the ROI Manager's list",
            description = "Replace whatever the ROI Manager holds.",
            persist = false)
    private boolean overwrite;

    @Override
    protected void execute(Host host) {
        Windows.requireScreen("The ROI Manager");
        host.step("Reading ROIs", 0);
        RecordingSource folder = RecordingSource.at(suite2p.toPath());
        folder.notes().forEach(host::warn);
        int[] planes = Planes.of(folder.segmentation().cells());
        boolean onMean = image.equals("mean");
        ImagePlus canvas =
                onMean ? RoiDisplay.meanImage(folder.segmentation(), planes) : WindowManager.getCurrentImage();
        if (canvas == null) {
            throw new BadInputException("No image is open. Open the movie first, or draw on the mean image.");
        }
        planes = onMean ? planes : Planes.in(StackMovie.shapeOf(canvas, planes.length), folder);
        if (overwrite) {
            RoiDisplay.saveList().ifPresent(file -> host.print("The ROI Manager's earlier list is kept in " + file));
        }
        RoiDisplay.show(canvas, folder.segmentation(), planes, rejected, overwrite);
        if (onMean) {
            canvas.show();
            Windows.enlarge(canvas);
        }
    }
}
