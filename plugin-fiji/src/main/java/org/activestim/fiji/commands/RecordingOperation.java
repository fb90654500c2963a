package org.activestim.fiji.commands;

import java.io.File;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.activestim.fiji.bridge.KeyGroup;
import org.activestim.fiji.bridge.Operation;
import org.activestim.formats.stimlog.LogOptions;
import org.activestim.response.ResponseSettings;
import org.activestim.workflow.Inputs;
import org.jspecify.annotations.Nullable;
import org.scijava.plugin.Parameter;

/**
 * The keys that name a recording and its log, and say how to read them. Those that fit only one recording are not
 * remembered, because a forgotten shift would quietly spoil the next.
 */
public abstract class RecordingOperation extends Operation {
    @Parameter(
            label = "Suite2p folder",
            description =
                    "The suite2p folder, a plane in it, the folder above it, a Fall.mat, or an NWB or CaImAn file.",
            required = false,
            style = FILE_OR_FOLDER)
    private File @Nullable [] suite2p;

    @Parameter(
            label = "Stimulation log",
            description = "When each group was lit: one log for each Suite2p folder, in the same order.",
            required = false)
    private File @Nullable [] stimlog;

    @KeyGroup("Measuring responses")
    @Parameter(
            label = "Frame rate (Hz)",
            description = "Frames a second for each plane, in place of Suite2p's.",
            min = "0",
            required = false,
            persist = false,
            style = ADVANCED)
    private @Nullable Double framerate;

    @Parameter(
            label = "Window (frames)",
            description = "Frames from the onset to the end of a response. Left out: up to the next onset, and at most"
                    + " a second past the light.",
            min = "1",
            required = false,
            persist = false,
            style = ADVANCED)
    private @Nullable Integer window;

    @Parameter(
            label = "Light duration (frames)",
            description = "Frames spoilt by the light, in place of the log's. With neither, the artefact is measured.",
            min = "0",
            required = false,
            persist = false,
            style = ADVANCED)
    private @Nullable Integer duration;

    @Parameter(
            label = "Neuropil coefficient",
            description = "The share of the neuropil trace to subtract, in place of Suite2p's.",
            min = "0",
            required = false,
            style = ADVANCED)
    private @Nullable Double neuropil;

    @Parameter(
            label = "Response",
            description = "Weigh frames by their information and regress out the earlier state, or take the paper's"
                    + " plain sum.",
            choices = {"weighted", "sum"},
            style = ADVANCED)
    private String response = "weighted";

    @KeyGroup("Reading the log")
    @Parameter(
            label = "Log counts frames from",
            description = "The number that the log gives to the first frame.",
            min = "0",
            max = "1",
            persist = false,
            style = ADVANCED)
    private int firstframe;

    @Parameter(
            label = "Log counts ROIs from",
            description = "The number that the log gives to Suite2p's ROI 0: 0 or 1, less any ROIs drawn in since.",
            max = "1",
            persist = false,
            style = ADVANCED)
    private int firstroi;

    @Parameter(
            label = "Log numbers only the cells",
            description = "The log's numbers count the cells alone, as if the other ROIs had been deleted.",
            persist = false,
            style = ADVANCED)
    private boolean cellsonly;

    @Parameter(
            label = "Shift (frames)",
            description = "The light came this many frames later than the log says.",
            persist = false,
            style = ADVANCED)
    private int shiftframes;

    @Parameter(
            label = "Shift (trials)",
            description = "Each group was lit this many trials later than the log says.",
            persist = false,
            style = ADVANCED)
    private int shifttrials;

    @Parameter(
            label = "Swap x and y",
            description = "The log's x is the image's row and its y the column.",
            persist = false,
            style = ADVANCED)
    private boolean swapxy;

    @Parameter(
            label = "Match radius (pixels)",
            description = "Every cell this close to a target position counts as stimulated. Left out: the nearest one.",
            min = "0",
            required = false,
            style = ADVANCED)
    private @Nullable Double matchradius;

    @Parameter(
            label = "Log restarts with",
            description = "Where the log's clock starts again, in a recording joined from several movies.",
            choices = {"none", "files", "folders"},
            persist = false,
            style = ADVANCED)
    private String restart = "none";

    @KeyGroup("Onsets and files from the rig")
    @Parameter(
            label = "Onsets file",
            description =
                    "For a log that has none of its own: a list of onsets, a recorded trigger signal, or the word artefact.",
            required = false,
            persist = false,
            style = ADVANCED)
    private @Nullable File onsets;

    @Parameter(
            label = "Trigger channel",
            description =
                    "The channel of a recorded signal that marks the light. Left out: it is found, and named in a warning.",
            required = false,
            persist = false,
            style = ADVANCED)
    private @Nullable String trigger;

    @Parameter(
            label = "Frame clock channel",
            description = "The channel with a pulse for each frame, or none. Left out: it is found.",
            required = false,
            persist = false,
            style = ADVANCED)
    private @Nullable String frameclock;

    @Parameter(
            label = "PrairieView points",
            description = "The point list (.gpl) that a saved PrairieView series refers to.",
            required = false,
            persist = false,
            style = ADVANCED)
    private @Nullable File points;

    @Parameter(
            label = "PrairieView environment",
            description = "The scale of the PrairieView galvos: a run's MarkPoints XML, a .env file, or a table"
                    + " left,right,top,bottom.",
            required = false,
            persist = false,
            style = ADVANCED)
    private @Nullable File environment;

    @KeyGroup("Reading the log")
    @Parameter(
            label = "Covariates",
            description = "Columns of the log that hold covariates, such as running or pupil, separated by commas.",
            required = false,
            persist = false,
            style = ADVANCED)
    private @Nullable String covariates;

    /** These keys, for a subclass to add to. */
    protected final Inputs.Builder recordingInputs() {
        return Inputs.builder()
                .suite2p(paths(suite2p))
                .stimlogs(paths(stimlog))
                .log(logOptions())
                .response(ResponseSettings.builder()
                        .frameRateHertz(framerate)
                        .windowFrames(window)
                        .lightFrames(duration)
                        .neuropilCoefficient(neuropil)
                        .weighting(constant(ResponseSettings.Weighting.class, response))
                        .build());
    }

    protected final LogOptions logOptions() {
        LogOptions.Builder options = LogOptions.builder()
                .firstFrame(firstframe)
                .firstRoi(firstroi)
                .shiftFrames(shiftframes)
                .shiftTrials(shifttrials)
                .swapXy(swapxy)
                .cellsOnly(cellsonly)
                .restart(constant(LogOptions.Restart.class, restart))
                .onsets(path(onsets))
                .triggerChannel(trigger)
                .frameClockChannel(frameclock)
                .points(path(points))
                .environment(path(environment));
        if (covariates != null) {
            options.covariates(Pattern.compile("[,;]")
                    .splitAsStream(covariates)
                    .map(String::trim)
                    .filter(name -> !name.isEmpty())
                    .collect(Collectors.toList()));
        }
        if (matchradius != null) {
            options.matchRadiusPixels(matchradius);
        }
        if (framerate != null) {
            options.frameRateHertz(framerate);
        }
        if (duration != null) {
            options.durationFrames(duration);
        }
        return options.build();
    }
}
