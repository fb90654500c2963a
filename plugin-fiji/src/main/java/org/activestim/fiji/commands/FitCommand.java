package org.activestim.fiji.commands;

import java.util.Optional;
import org.activestim.fiji.bridge.Host;
import org.activestim.fiji.bridge.KeyGroup;
import org.activestim.fiji.imagej.FitKeys;
import org.activestim.recording.Verdict;
import org.activestim.results.Connections;
import org.activestim.results.ResultFolder;
import org.activestim.task.Internal;
import org.activestim.workflow.Fit;
import org.activestim.workflow.FitSettings;
import org.activestim.workflow.Inputs;
import org.jspecify.annotations.Nullable;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** {@link Fit} as a command. */
@Plugin(
        type = Command.class,
        name = "fit",
        label = "Fit",
        description = "Estimate causal connectivity from a recording and its stimulation log.",
        headless = true)
public class FitCommand extends InputOperation {
    @KeyGroup("Estimator")
    @Parameter(
            label = "Estimator",
            description = "bayes has nothing to tune, and alone gives uncertainties; nuclearall is the paper's, and"
                    + " nuclear the same with free direct responses.",
            choices = {"bayes", "nuclear", "nuclearall", "leastsquares"},
            style = ADVANCED)
    private String estimator = "bayes";

    @Parameter(
            label = "Radius (nuclear)",
            description = "The bound on the nuclear norm. Left out: cross-validation chooses.",
            min = "0",
            required = false,
            persist = false,
            style = ADVANCED)
    private @Nullable Double radius;

    @Parameter(
            label = "Ridge (leastsquares)",
            description = "The penalty on squared effects. Left out: cross-validation chooses.",
            min = "0",
            required = false,
            persist = false,
            style = ADVANCED)
    private @Nullable Double ridge;

    @KeyGroup("The list of connections")
    @Parameter(
            label = "False-discovery rate",
            description = "The share of the listed connections that may be false.",
            min = "0",
            max = "1",
            style = ADVANCED)
    private double fdr = Connections.USUAL_RATE;

    @Parameter(
            label = "Pixel size (microns)",
            description = "Puts scale bars and distances in microns. Suite2p does not record it.",
            min = "0",
            required = false,
            persist = false,
            style = ADVANCED)
    private @Nullable Double pixelsize;

    @Parameter(
            label = "Stray light (pixels)",
            description = "Pairs closer than this are flagged. Left out: 30 microns if the pixel size is known, or"
                    + " else 2.5 cell diameters.",
            min = "0",
            required = false,
            style = ADVANCED)
    private @Nullable Double straylight;

    @KeyGroup("Estimator")
    @Parameter(label = "Seed", description = "Chooses the held-out groups and the shuffled control.", style = ADVANCED)
    private long seed = 1;

    @KeyGroup("Leaving out")
    @Parameter(
            label = "ROIs to leave out",
            description = "Cells to leave out as senders and responders, such as 3, 7, 20-45.",
            required = false,
            persist = false,
            style = ADVANCED)
    private String omitrois = "";

    @Parameter(
            label = "Trials to leave out",
            description =
                    "Trials whose responses are not used, counted from 0 in order of time and listed like omitrois.",
            required = false,
            persist = false,
            style = ADVANCED)
    private String omittrials = "";

    private @Nullable Verdict verdict;

    @Override
    protected void execute(Host host) {
        fit(inputs(), host);
    }

    /** Fits these inputs with this command's other keys, and shows the results. */
    protected final void fit(Inputs inputs, Host host) {
        FitSettings settings = FitSettings.builder(inputs)
                .estimator(constant(FitSettings.Method.class, estimator))
                .radius(radius)
                .ridge(ridge)
                .falseDiscoveryRate(fdr)
                .strayLightPixels(straylight)
                .micronsPerPixel(pixelsize)
                .seed(seed)
                .omit(omitrois, omittrials)
                .givenKeys(FitKeys.givenTo(this))
                .build();
        verdict = Fit.run(settings, out(), overwrite(), host).verdict().orElse(null);
        host.showFit(out());
        host.showReport(out().resolve(ResultFolder.REPORT));
    }

    @Internal
    @Override
    protected Optional<String> lastWord() {
        return Optional.ofNullable(verdict).map(Verdict::toString);
    }
}
