package org.activestim.fiji.commands;

import java.util.Arrays;
import org.activestim.dynamics.Holdout;
import org.activestim.dynamics.ModelSettings;
import org.activestim.fiji.bridge.Host;
import org.activestim.fiji.bridge.WithoutKeys;
import org.activestim.results.ResultFolder;
import org.activestim.task.BadInputException;
import org.activestim.workflow.Dynamics;
import org.jspecify.annotations.Nullable;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** {@link Dynamics} as a command. */
@Plugin(
        type = Command.class,
        name = "dynamics",
        label = "Dynamics",
        description = "Model how activity unfolds after a stimulus, and compare ranks and models.",
        headless = true)
@WithoutKeys("response")
public final class DynamicsCommand extends TraceOperation {
    private static final String WHOLE_NUMBER = "\\d{1,9}(\\.0*)?";

    @Parameter(
            label = "Rank",
            description = "Of the coupling between cells: a number, full, or auto to cross-validate it.")
    private String rank = "auto";

    @Parameter(
            label = "Hold out",
            description = "What to test on: whole groups, the last fifth, or nothing, which also skips the comparison.",
            choices = {"groups", "tail", "none"})
    private String holdout = "groups";

    @Parameter(
            label = "Order",
            description = "How many earlier frames a prediction uses.",
            min = "1",
            max = "30",
            style = ADVANCED)
    private int order = 4;

    @Parameter(
            label = "Ridge",
            description = "The penalty on squared coefficients. Left out: a slight one, scaled to the data.",
            min = "0",
            required = false,
            persist = false,
            style = ADVANCED)
    private @Nullable Double ridge;

    @Parameter(
            label = "Shrinkage",
            description =
                    "Remove low-rank modes below this multiple of the noise. Left out: cross-validated when rank is"
                            + " auto, and otherwise 0, as in the paper.",
            min = "0",
            required = false,
            persist = false,
            style = ADVANCED)
    private @Nullable Double shrinkage;

    @Parameter(
            label = "Ranks to compare",
            description = "Further ranks to score beside full rank, or none.",
            style = ADVANCED)
    private String ranks = "0,5,15,35";

    @Parameter(
            label = "GRU units",
            description = "The size of the nonlinear model; 0 leaves it out, and the paper's is 512.",
            min = "0",
            max = "4096",
            style = ADVANCED)
    private int gruunits = 32;

    @Parameter(
            label = "GRU steps",
            description = "Training steps of the nonlinear model, each on 16 windows.",
            min = "1",
            style = ADVANCED)
    private int grusteps = 500;

    @Parameter(label = "Seed", description = "Chooses the held-out groups and starts the GRU.", style = ADVANCED)
    private long seed = 1;

    @Override
    protected void execute(Host host) {
        ModelSettings.Builder settings = ModelSettings.builder()
                .order(order)
                .holdout(constant(Holdout.class, holdout))
                .comparedRanks(comparedRanks())
                .gruUnits(gruunits)
                .gruSteps(grusteps)
                .seed(seed);
        String word = rank.trim();
        if (word.equalsIgnoreCase("full")) {
            settings.fullRank();
        } else if (word.matches(WHOLE_NUMBER)) {
            settings.rank((int) Double.parseDouble(word));
        } else if (!word.isEmpty() && !word.equalsIgnoreCase("auto")) {
            throw new BadInputException(
                    "rank is \"" + word + "\". Give a whole number of 0 or more, or full, or auto.");
        }
        if (ridge != null) {
            settings.ridge(ridge);
        }
        if (shrinkage != null) {
            settings.shrinkage(shrinkage);
        }
        Dynamics.run(inputs(), settings.build(), out(), overwrite(), host);
        host.showFit(out());
        host.showReport(out().resolve(ResultFolder.REPORT));
    }

    private int[] comparedRanks() {
        String[] words = Arrays.stream(ranks.split("[\\s,;]+"))
                .filter(word -> !word.isEmpty() && !word.equalsIgnoreCase("none"))
                .toArray(String[]::new);
        if (!Arrays.stream(words).allMatch(word -> word.matches(WHOLE_NUMBER))) {
            throw new BadInputException("ranks is \"" + ranks + "\". Give whole numbers such as 0,5,15, or none.");
        }
        return Arrays.stream(words)
                .mapToInt(word -> (int) Double.parseDouble(word))
                .toArray();
    }
}
