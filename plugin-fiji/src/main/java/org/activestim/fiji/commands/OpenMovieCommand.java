package org.activestim.fiji.commands;

import ij.ImagePlus;
import java.io.File;
import org.activestim.fiji.bridge.Host;
import org.activestim.fiji.bridge.Operation;
import org.activestim.fiji.stacks.MovieStack;
import org.activestim.fiji.stacks.RoiDisplay;
import org.activestim.formats.RecordingSource;
import org.activestim.formats.suite2p.Suite2p;
import org.activestim.task.BadInputException;
import org.activestim.workflow.stacks.RegisteredMovie;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Opens {@code data.bin}. */
@Plugin(
        type = Command.class,
        name = "openmovie",
        label = "Open Movie",
        description = "Open Suite2p's registered movie (data.bin) as a virtual stack.")
public final class OpenMovieCommand extends Operation {
    @Parameter(
            label = "Suite2p folder",
            description = "The suite2p folder, whose planes become slices, or one plane in it.",
            style = FILE_OR_FOLDER)
    private File suite2p;

    @Override
    protected void execute(Host host) {
        host.step("Opening the movie", 0);
        RecordingSource source = RecordingSource.at(suite2p.toPath());
        if (!(source instanceof Suite2p)) {
            throw BadInputException.in(
                    suite2p.toPath(),
                    "has cells and traces, but only Suite2p's data.bin can be opened here. Open the motion-corrected"
                            + " movie with File > Import; Load ROIs, Fit Stack and Difference Image then take this file.");
        }
        Suite2p folder = (Suite2p) source;
        ImagePlus image = MovieStack.imageOf(new RegisteredMovie(folder), "Registered movie");
        folder.planes().get(0).frameRateHertz().ifPresent(rate -> image.getCalibration().frameInterval = 1 / rate);
        if (folder.hasCells()) {
            RoiDisplay.calibrate(image, folder.segmentation().field());
        }
        RoiDisplay.stretch(image);
        image.show();
    }
}
