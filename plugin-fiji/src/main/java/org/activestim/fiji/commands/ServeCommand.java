package org.activestim.fiji.commands;

import org.activestim.fiji.bridge.Host;
import org.activestim.fiji.bridge.KeyGroup;
import org.activestim.fiji.bridge.StreamHost;
import org.activestim.fiji.bridge.WithoutKeys;
import org.activestim.results.FitResult;
import org.activestim.results.ResultFolder;
import org.activestim.task.BadInputException;
import org.activestim.task.Internal;
import org.activestim.workflow.serve.Serve;
import org.activestim.workflow.serve.ServeSettings;
import org.activestim.workflow.serve.ServedLight;
import org.jspecify.annotations.Nullable;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** The keys of {@link Serve}. */
@Plugin(
        type = Command.class,
        name = "serve",
        label = "Serve",
        description = "Close the loop with your rig's own script, which asks for groups and sends traces over HTTP.",
        headless = true)
@WithoutKeys({
    "stimlog",
    "trials",
    "journal",
    "window",
    "duration",
    "neuropil",
    "response",
    "firstframe",
    "firstroi",
    "shiftframes",
    "shifttrials",
    "swapxy",
    "cellsonly",
    "matchradius",
    "restart",
    "onsets",
    "trigger",
    "frameclock",
    "points",
    "environment",
    "covariates"
})
public final class ServeCommand extends DesignOperation {
    @Parameter(
            label = "Trials",
            description = "No more groups are handed out once this many have been given. Without it: no end.",
            min = "1",
            required = false)
    private @Nullable Integer count;

    @Parameter(
            label = "Pixel size (microns)",
            description = "The microns that one pixel spans, for distances in the results.",
            min = "0",
            required = false)
    private @Nullable Double pixelsize;

    @KeyGroup("Network")
    @Parameter(
            label = "Power per cell (mW)",
            description =
                    "What the script gives a cell at full drive. With lighttime, it has the dose counted; it sets no power.",
            min = "0",
            required = false)
    private @Nullable Double cellpower;

    @Parameter(
            label = "Light per trial (ms)",
            description = "How long the script's light is on in a trial, all pulses together.",
            min = "0",
            required = false)
    private @Nullable Double lighttime;

    @Parameter(
            label = "Warn above an average of (mW)",
            description = "The most light at the cells over any 10 s. The script fires, so this only advises.",
            min = "0",
            required = false)
    private @Nullable Double maxaverage;

    @Parameter(
            label = "Warn of a rest under (s)",
            description = "The least time between two trials of one cell. The script fires, so this only advises.",
            min = "0",
            required = false)
    private @Nullable Double minrest;

    @Parameter(
            label = "Port",
            description = "0 takes any free port, and the same again on resuming.",
            min = "0",
            max = "65535",
            style = ADVANCED)
    private int port;

    @Parameter(
            label = "Listen on",
            description =
                    "For a rig on another computer, this computer's address on their network. Nothing is encrypted.",
            persist = false,
            style = ADVANCED)
    private String listen = ServeSettings.LOOPBACK;

    @Override
    protected void execute(Host host) {
        if (inputs().isEmpty()) {
            throw new BadInputException("serve needs suite2p: the folder with the cells of today's field of view.");
        }
        double frameRateHertz =
                logOptions().frameRateHertz().orElseGet(() -> Serve.recordedFrameRateHertz(inputs(), host));
        ServeSettings settings = new ServeSettings(designSettings().build(), frameRateHertz)
                .micronsPerPixel(pixelsize)
                .trialCount(count)
                .listen(listen, port);
        ServedLight.of(cellpower, lighttime, maxaverage, minrest).ifPresent(settings::light);
        FitResult result = Serve.run(settings, out(), overwrite(), host, new Serve.Operator() {
            @Override
            public void listening(String url) {
                host.print(url);
                host.note("Give that URL to the rig's script, and open it in a browser to watch. The script fires, so"
                        + " ActiveStim's limits only advise.");
            }

            @Override
            public void waiting() {
                if (host instanceof StreamHost) {
                    ((StreamHost) host).stopIfCancelled();
                } else {
                    host.step("Serving the rig's script; its URL is in the Log", 0);
                }
            }
        });
        host.showFit(out());
        host.showReport(out().resolve(ResultFolder.REPORT));
        result.verdict().ifPresent(verdict -> host.print(verdict.toString()));
    }

    /** Run again, it resumes: starting afresh would forget the light that the cells have had. */
    @Internal
    @Override
    public boolean isRepeatable() {
        return false;
    }
}
