package org.activestim.mm.window;

import java.util.Locale;

/** Every field that is remembered. Profiles store the names, so never change one. Powers and limits start empty. */
enum Setting {
    SLM("SLM", "", "The phase panel."),
    GATE("Gate", "", "A shutter before the stimulation laser. Never the imaging shutter."),
    POWER_DEVICE("Power device", "", "A Pockels cell, AOM or laser."),
    POWER_PROPERTY("Power property", "", "The number that sets the power."),
    CHANNEL("Activity channel (from 0)", "0", "For a camera with several channels."),
    ZOOM_DEVICE("Zoom device", "", "A scanner whose zoom does not change Micro-Manager's pixel size."),
    ZOOM_PROPERTY("Zoom property", "", "A calibration is refused when this has changed."),
    GALVO("Galvo", "", "Pointed at its centre before each pulse."),
    GALVO_X("Centre x", "0", "In the galvo's own units."),
    GALVO_Y("Centre y", "0", "In the galvo's own units."),
    TRIGGER_DEVICE("Trigger device", "", "Starts the spiral scan as each pulse begins."),
    TRIGGER_PROPERTY("Trigger property", "", "Set to the active value, then back to the idle one."),
    TRIGGER_ACTIVE("Active value", "1", "The value that fires the trigger."),
    TRIGGER_IDLE("Idle value", "0", "Leave empty if the property resets itself."),
    GENERATOR("Pulse generator", "", "Drives a modulator in series with the gate."),
    GENERATOR_LENGTH("Length property", "", "Sets how long the pulse lasts."),
    GENERATOR_UNITS("Length units per ms", "1", "1000 if the device counts microseconds."),
    GENERATOR_START("Start property", "", "Set to the start value, then back to the rest value."),
    GENERATOR_ACTIVE("Start value", "1", "The value that starts a pulse."),
    GENERATOR_IDLE("Rest value", "0", "Leave empty if the property resets itself."),
    TRIAL_TRIGGER_DEVICE("Input device", "", "A digital input or a counter, which another computer drives."),
    TRIAL_TRIGGER_PROPERTY(
            "Input property", "", "It is read about every millisecond, so hold a line for 20 ms or more."),
    TRIAL_TRIGGER_ACTIVE("Triggers on turning to", "1", "Leave empty for a counter: every change is then a trigger."),

    CALIBRATION("Calibration file", "", "It holds for one zoom, binning and camera ROI."),
    FLATNESS("Flatness map", "", "The SLM's wavefront correction, if its driver does not apply it."),
    LOOK_UP_TABLE("Phase look-up table", "", "Grey level for each phase, if the SLM's driver does not apply it."),
    EFFICIENCY("Efficiency map", "", "Measured efficiency against deflection. Without it, ideal pixels are assumed."),
    BLOCK_RADIUS("Zero-order block radius (pixels)", "8", "Cells under the block are not targeted."),
    MAX_BOOST("Largest boost of a far spot", "2", "Cells that would need more are out of reach."),
    DARK_SETTING("Setting with the least light", "", "The power goes back to this after each reading."),
    METER_SECONDS("Light for each reading (s)", "3", "Up to 10 s."),
    POWER_READINGS("Power readings", "", "Total power under the objective."),
    CHECK_SETTING("Check at setting", "", "Halfway between two rows, where the curve is most in doubt."),
    CHECK_MILLIWATTS("Check reads (mW)", "", "It must lie within 5% of the curve."),
    CLOSED_MILLIWATTS("Closed gate reads (mW)", "", "At the brightest setting. A biased modulator is not dark at 0 V."),
    SPOT_METHOD("Method", "Show", "Show spots on a fluorescent slide, or burn them into one."),
    SPOT_MILLIWATTS("Power per spot (mW)", "", "Enough to see, or to burn."),
    SPOT_MILLIS("Pulse (ms)", "300", "To show spots, make it several frames long."),
    SPOT_SPAN("Pattern size (%)", "100", "Make it smaller if spots fall outside the image."),
    SLIDE_LIMIT_SPOT("Most power per spot (mW)", "", "On the slide. Empty for the Protocol page's limit per cell."),
    SLIDE_LIMIT_TOTAL("Most total power on the slide (mW)", "", "Empty for the Protocol page's limit."),
    SLIDE_LIMIT_PULSE("Longest pulse on the slide (ms)", "", "Empty for the Protocol page's limit."),
    CELL_SOURCE("Take cells from", "Suite2p", "Where the outlines come from."),
    SUITE2P("Suite2p folder", "", "From an earlier recording of this field of view. An NWB or CaImAn file serves too."),
    TARGET_ROIS("Target only these ROIs", "", "ROI numbers, such as 3, 7, 20-45; empty for all."),
    SENDER_ROIS("Focus on outputs of ROIs", "", "ROI numbers, such as 3, 7, 20-45; empty for all."),
    RESPONDER_ROIS("Focus on inputs of ROIs", "", "ROI numbers, such as 3, 7, 20-45; empty for all."),
    LIMIT_CELL("Most power per cell (mW)", "", "No cell ever gets more."),
    LIMIT_TOTAL(
            "Most total power (mW)", "", "The whole beam during a pulse, which is about 1.3 times the sum over cells."),
    LIMIT_AVERAGE("Most average power (mW)", "", "Trials are put off to keep to it."),
    LIMIT_AVERAGING("Averaged over (s)", "10", "The limit on average power holds for every stretch this long."),
    LIMIT_PULSE(
            "Longest pulse (ms)",
            "",
            "For all of a train together. Leave 15 ms for each pulse, since a gate takes time to close."),
    LIMIT_REST("Least rest per cell (s)", "", "From the end of one pulse on a cell to the start of its next."),
    CELL_MILLIWATTS("Power per cell (mW)", "", "At full drive."),
    PULSE_MILLIS("Pulse (ms)", "150", "How long each pulse lasts."),
    PULSE_COUNT("Pulses in a trial", "1", "More than one make a train. The gate closes between them."),
    PULSE_HERTZ("Pulse rate (Hz)", "20", "Within a train."),
    TRIGGERED(
            "Each trial waits for the trigger",
            "false",
            "Choose its input on the Devices page. Triggers that come sooner than 'Trial (ms)' are ignored."),
    TRIGGER_TIMEOUT("Pause with no trigger for (s)", "60", "No light is ever given without a trigger."),
    TRIAL_MILLIS("Trial (ms)", "750", "From one onset to the next."),
    GROUP_SIZE("Cells per group", "10", "The most targets in a trial."),
    POLICY(
            "Choose groups by",
            "bayes",
            "bayes learns fastest; lowrank is the published way to choose groups; uniform and random are controls."),
    TRIAL_COUNT("Trials", "1000", "Blanks included."),
    MINUTES("Minutes", "", "Pauses included; empty for no limit."),
    TARGET_ERROR("Expected error (0 to 1)", "", "Stops once the map is this precise; empty for no target."),
    BLANK_SHARE("Share of blank trials", "0.05", "Trials with no light."),
    SHAMS(
            "Blanks are shams",
            "false",
            "The gate, galvo and trigger work with the power down, as a control for their sound."),
    PAUSE_UNRESPONSIVE(
            "Pause if targets do not respond",
            "true",
            "Otherwise the run only warns. Switch it off for a test with no living cells."),
    CELL_SHARE("Largest share of one cell", "1", "The share of trials in which one cell may be a target."),
    SPACING("Least spacing (pixels)", "0", "Between targets of one group."),
    SETTLE_MILLIS("SLM settling (ms)", "15", "The wait between a new mask and the light."),
    BASELINE_SECONDS("Baseline (s)", "5", "Imaging before the first trial."),
    MOTION_LIMIT("Most motion (pixels)", "10", "The run stops when the field has moved this far."),
    TRACK_MOTION("Correct motion", "true", "Switch it off only for a camera with no sample, such as the demo camera."),
    FRAME_TIMEOUT("Frame time-out (ms)", "1000", "The run stops when no frame comes for this long."),
    FRAME_DELAY(
            "Frame delay (ms)",
            "30",
            "The longest that a frame takes to reach the computer. A run raises it if the light shows later."),
    REFIT_TRIALS("Trials between refits", "10", "The fewest new trials that start a refit."),
    SEED("Seed", "1", "For the random part of the design."),
    PROTOCOL_FILE("Last opened or saved", "", "The fields below are what a run uses, also if they were changed since."),

    TEST_REPEATS(
            "Shots at each power", "5", "One shot is seldom enough to tell a response from a cell's own activity."),
    TEST_ROI("ROI", "", "Or click a cell in the field."),
    TEST_MILLIWATTS("Power (mW)", "", "At the cell. Empty for the protocol's power per cell."),
    SERIES_MILLIWATTS(
            "Powers (mW)",
            "",
            "At each cell, such as 2; 4; 6. Empty for four steps up to the protocol's power per cell."),
    FOLDER("Save in", "", "Each run makes a dated folder here."),
    SAVE_FRAMES("Save raw frames for Suite2p", "true", "With a matching stimulation log.");

    private final String label;
    private final String initial;
    private final String help;

    Setting(String label, String initial, String help) {
        this.label = label;
        this.initial = initial;
        this.help = help;
    }

    String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    String label() {
        return label;
    }

    String initial(boolean practice) {
        return practice ? PracticeValues.of(this, initial) : initial;
    }

    String help() {
        return help;
    }

    /** As a message names it. */
    @Override
    public String toString() {
        return "'" + label + "'";
    }
}
