package org.activestim.mm.session;

import java.nio.file.Path;
import java.util.OptionalDouble;
import org.activestim.holography.Calibration;
import org.activestim.holography.EfficiencyMap;
import org.activestim.holography.Panel;
import org.activestim.holography.PanelFiles;
import org.activestim.holography.PowerCheck;
import org.activestim.holography.PowerCurve;
import org.activestim.loop.DoseLimits;
import org.activestim.loop.Rig;
import org.activestim.loop.calibrate.PowerStep;
import org.activestim.loop.calibrate.SpotFit;
import org.activestim.loop.calibrate.SpotImage;
import org.activestim.loop.calibrate.SpotPattern;
import org.activestim.loop.calibrate.SpotStep;
import org.activestim.recording.CameraGeometry;
import org.activestim.simulate.rig.Specimen;
import org.activestim.simulate.rig.VirtualRig;
import org.activestim.task.Progress;
import org.jspecify.annotations.Nullable;

/**
 * The calibration steps on a microscope, as it was set when this was made. They have limits of their own, not a
 * protocol's, so call them only once the user has said that no animal is in the beam. Interrupting one closes the gate.
 */
public final class Calibrator {
    /** For a script that states no limits: a ceiling against slips, such as a misplaced decimal point. */
    private static final double MOST_SPOT_MILLIWATTS = 100;

    private static final double LONGEST_PULSE_MILLIS = 2000;

    private final Microscope microscope;
    private final CameraGeometry camera;
    private final Panel panel;

    /** Each file is optional. */
    public Calibrator(
            Microscope microscope, @Nullable Path flatness, @Nullable Path lookUpTable, @Nullable Path efficiency) {
        this.microscope = microscope;
        Rig rig = microscope.newRig();
        camera = rig.camera();
        int width = rig.panelWidthPixels();
        int height = rig.panelHeightPixels();
        panel = new Panel(
                width,
                height,
                PanelFiles.correction(flatness, lookUpTable, width, height),
                efficiency == null ? EfficiencyMap.IDEAL_PIXELS : PanelFiles.efficiency(efficiency));
    }

    /** Lights one spot for a power meter. Only the virtual rig returns a reading, in milliwatts. */
    public OptionalDouble lightMeter(double setting, double darkSetting, double millis) throws InterruptedException {
        return meter(true, setting, darkSetting, millis);
    }

    /** The same with the gate left closed, so that the meter reads what gets past it. */
    public OptionalDouble lightBehindGate(double setting, double darkSetting, double millis)
            throws InterruptedException {
        return meter(false, setting, darkSetting, millis);
    }

    private OptionalDouble meter(boolean opens, double setting, double darkSetting, double millis)
            throws InterruptedException {
        try (MicroscopeLease connection = MicroscopeLease.to(microscope)) {
            Rig rig = connection.rig();
            Thread caller = Thread.currentThread();
            connection.haltBy(reason -> caller.interrupt());
            PowerStep step = new PowerStep(connection.watch(null, true), microscope.clock(), panel, connection);
            try {
                if (opens) {
                    step.light(setting, darkSetting, millis);
                } else {
                    step.lightBehindGate(setting, darkSetting, millis);
                }
            } catch (InterruptedException stopped) {
                connection.requireNotHalted();
                throw stopped;
            }
            return rig instanceof VirtualRig
                    ? OptionalDouble.of(opens ? ((VirtualRig) rig).meterMilliwatts(setting) : 0)
                    : OptionalDouble.empty();
        }
    }

    /** From what the meter read at each setting. */
    public PowerCurve powerCurve(double[] settings, double[] meterMilliwatts) {
        return arithmetic().curve(settings, meterMilliwatts);
    }

    /** From what the meter read at a setting between the curve's, and at the brightest behind the closed gate. */
    public PowerCheck powerCheck(double setting, double meterMilliwatts, double closedGateMeterMilliwatts) {
        return arithmetic().check(setting, meterMilliwatts, closedGateMeterMilliwatts);
    }

    private PowerStep arithmetic() {
        return new PowerStep(microscope.newRig(), microscope.clock(), panel, AlarmWindow::raise);
    }

    /** Shows or burns the pattern on a slide, with at most 100 mW a spot and 2 s, and returns its picture. */
    public SpotImage expose(
            SpotPattern pattern,
            SpotStep.Mode mode,
            PowerCurve power,
            double spotMilliwatts,
            double pulseMillis,
            Progress progress)
            throws InterruptedException {
        DoseLimits ceiling = slideLimits(MOST_SPOT_MILLIWATTS, power.maxMilliwatts(), LONGEST_PULSE_MILLIS);
        return expose(pattern, mode, power, spotMilliwatts, pulseMillis, ceiling, progress);
    }

    /** Limits for the one pulse on a slide, which needs no rest and no limit on its average. */
    public static DoseLimits slideLimits(double spotMilliwatts, double totalMilliwatts, double pulseMillis) {
        return DoseLimits.builder()
                .cellMilliwatts(spotMilliwatts)
                .totalMilliwatts(totalMilliwatts)
                .averageMilliwatts(totalMilliwatts)
                .pulseMillis(pulseMillis)
                .restSeconds(0)
                .build();
    }

    /** Shows or burns the pattern on a slide, within these limits, and returns its picture. */
    public SpotImage expose(
            SpotPattern pattern,
            SpotStep.Mode mode,
            PowerCurve power,
            double spotMilliwatts,
            double pulseMillis,
            DoseLimits limits,
            Progress progress)
            throws InterruptedException {
        try (MicroscopeLease connection = MicroscopeLease.to(microscope)) {
            Rig rig = connection.rig();
            if (rig instanceof VirtualRig) {
                ((VirtualRig) rig).mount(mode == SpotStep.Mode.BURN ? Specimen.BURN_SLIDE : Specimen.FLUORESCENT_SLIDE);
            }
            SpotStep step =
                    new SpotStep(connection.watch(power, true), microscope.clock(), panel, power, limits, connection);
            connection.haltBy(step::abort);
            return step.expose(pattern, mode, spotMilliwatts, pulseMillis, progress);
        }
    }

    /** For the spots of a picture that this calibrator took. */
    public Calibration.Builder calibration(SpotFit fit, PowerCurve power) {
        return Calibration.builder(camera, panel, fit.map(), power)
                .powerControl(microscope.powerControl())
                .residualsPixels(fit.residualsPixels());
    }
}
