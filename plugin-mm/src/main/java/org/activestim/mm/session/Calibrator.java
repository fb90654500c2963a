package org.activestim.mm.session;

import java.nio.file.Path;
import java.util.OptionalDouble;
import org.activestim.holography.Calibration;
import org.activestim.holography.EfficiencyMap;
import org.activestim.holography.Panel;
import org.activestim.holography.PanelFiles;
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
 * The calibration steps on a microscope, as it was set when this was made. They give light outside any protocol's
 * limits, so call them only once the user has said that no animal is in the beam. Interrupting one closes the gate.
 */
public final class Calibrator {
    /** Room for a slow gate: a slide takes no harm from it. */
    private static final double PULSE_SLACK_MILLIS = 500;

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
        try (Connection connection = Connection.to(microscope)) {
            Rig rig = connection.rig();
            Thread caller = Thread.currentThread();
            connection.haltBy(reason -> caller.interrupt());
            try {
                new PowerStep(rig, microscope.clock(), panel, connection).light(setting, darkSetting, millis);
            } catch (InterruptedException stopped) {
                connection.requireNotHalted();
                throw stopped;
            }
            return rig instanceof VirtualRig
                    ? OptionalDouble.of(((VirtualRig) rig).meterMilliwatts(setting))
                    : OptionalDouble.empty();
        }
    }

    /** From what the meter read at each setting. */
    public PowerCurve powerCurve(double[] settings, double[] meterMilliwatts) {
        return new PowerStep(microscope.newRig(), microscope.clock(), panel, AlarmWindow::raise)
                .curve(settings, meterMilliwatts);
    }

    /** Shows or burns the pattern on a slide, and returns its picture. */
    public SpotImage expose(
            SpotPattern pattern,
            SpotStep.Mode mode,
            PowerCurve power,
            double spotMilliwatts,
            double pulseMillis,
            Progress progress)
            throws InterruptedException {
        DoseLimits asAsked = DoseLimits.builder()
                .cellMilliwatts(spotMilliwatts)
                .totalMilliwatts(power.maxMilliwatts())
                .averageMilliwatts(power.maxMilliwatts())
                .pulseMillis(pulseMillis + PULSE_SLACK_MILLIS)
                .restSeconds(0)
                .build();
        try (Connection connection = Connection.to(microscope)) {
            Rig rig = connection.rig();
            if (rig instanceof VirtualRig) {
                ((VirtualRig) rig).mount(mode == SpotStep.Mode.BURN ? Specimen.BURN_SLIDE : Specimen.FLUORESCENT_SLIDE);
            }
            SpotStep step = new SpotStep(rig, microscope.clock(), panel, power, asAsked, connection);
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
