package org.activestim.fiji.commands;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.OptionalInt;
import org.activestim.fiji.bridge.KeyGroup;
import org.activestim.fiji.bridge.Operation;
import org.activestim.fiji.figures.OpenFit;
import org.activestim.fiji.figures.Proposal;
import org.activestim.fiji.figures.Scene;
import org.activestim.results.ResultFolder;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;
import org.scijava.plugin.Parameter;

/** The keys that say which fit is looked at, and what is selected in it. */
public abstract class SceneOperation extends Operation {
    @Parameter(label = "Fit", description = "The results folder of a fit.", style = FOLDER)
    private File fit;

    @Parameter(
            label = "ROI",
            description = "The cell whose partners are shown. Left out: the strongest sender.",
            min = "0",
            required = false,
            persist = false)
    private Integer roi;

    @Parameter(
            label = "Next groups",
            description = "The results folder of a design, or its groups.csv.",
            style = FILE_OR_FOLDER,
            required = false,
            persist = false)
    private File groups;

    @KeyGroup("What is selected")
    @Parameter(
            label = "Pair: stimulated ROI",
            description = "The stimulated cell of the pair whose traces are shown. Left out: roi.",
            min = "0",
            style = ADVANCED,
            required = false,
            persist = false)
    private Integer stimulated;

    @Parameter(
            label = "Pair: column of the target",
            description =
                    "In place of stimulated, for a target that is no ROI: its column of connectivity.npy, from 0.",
            min = "0",
            style = ADVANCED,
            required = false,
            persist = false)
    private Integer column;

    @Parameter(
            label = "Pair: responding ROI",
            description = "The other cell of that pair. Left out: the surest responder.",
            min = "0",
            style = ADVANCED,
            required = false,
            persist = false)
    private Integer responder;

    @Parameter(
            label = "False-discovery rate",
            description = "Pairs that do not pass it are faded. Left out: the rate of the fit.",
            min = "0",
            max = "1",
            style = ADVANCED,
            required = false,
            persist = false)
    private Double fdr;

    @Parameter(
            label = "Plane",
            description = "The plane whose cells are drawn. Left out: all planes together.",
            min = "0",
            style = ADVANCED,
            required = false,
            persist = false)
    private Integer plane;

    @Parameter(
            label = "Group",
            description = "The proposed group whose targets are ringed, as groups.csv names it. Left out: the first.",
            style = ADVANCED,
            required = false,
            persist = false)
    private String group;

    final Scene scene(Progress progress) {
        progress.step("Opening the fit", 0);
        Path given = fit.toPath().toAbsolutePath().normalize();
        Path parent = given.getParent();
        OpenFit open =
                new OpenFit(ResultFolder.open(given), Files.isRegularFile(given) && parent != null ? parent : given);
        Scene scene = Scene.of(open);
        if (stimulated != null) {
            scene = scene.withCell(open.targetOf("stimulated", stimulated));
        }
        if (column != null) {
            if (column >= open.axes().targetCount()) {
                throw new BadInputException("column is " + column + ", but this fit has "
                        + open.axes().targetCount() + " targets. Count them from 0.");
            }
            scene = scene.withCell(open.axes().unitOf(column));
        }
        if (roi != null) {
            Scene ofCell = scene.withCell(open.cellOf("roi", roi));
            scene = stimulated == null && column == null
                    ? ofCell
                    : ofCell.withPair(scene.stimulated(), scene.responder());
        }
        if (responder != null) {
            scene = scene.withPair(scene.stimulated(), open.cellOf("responder", responder));
        }
        if (plane != null && Arrays.binarySearch(open.planes(), plane) < 0) {
            throw new BadInputException("plane is " + plane + ", but this fit has cells in "
                    + Arrays.toString(open.planes()) + ". Give one of those.");
        }
        scene = plane == null ? scene : scene.withPlane(OptionalInt.of(plane));
        scene = fdr == null ? scene : scene.withRate(fdr);
        Proposal proposal = groups == null ? scene.proposal() : Proposal.read(groups.toPath(), open.rois());
        return scene.withGroup(proposal, group == null ? 0 : proposal.indexOf(group));
    }
}
