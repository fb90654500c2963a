package org.activestim.mm.session;

import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.activestim.holography.Calibration;
import org.activestim.loop.Clock;
import org.activestim.loop.Rig;
import org.activestim.loop.RigException;
import org.activestim.mm.devices.Core;
import org.activestim.mm.devices.CoreRig;
import org.activestim.mm.devices.Devices;
import org.activestim.recording.CameraGeometry;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.Segmentation;
import org.activestim.simulate.rig.VirtualRig;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;
import org.micromanager.Studio;

/** Micro-Manager's devices, or the virtual rig. It holds neither: each job takes the rig and gives it back. */
public final class Microscope {
    private static final int VIRTUAL_NEURONS = 100;

    private final Studio studio;
    private final @Nullable Devices devices;
    private final Clock clock;

    Microscope(Studio studio, @Nullable Devices devices, Clock clock) {
        this.studio = studio;
        this.devices = devices;
        this.clock = clock;
    }

    public static Microscope of(Studio studio, Devices devices) {
        return new Microscope(studio, Objects.requireNonNull(devices), Clock.SYSTEM);
    }

    /** A simulated microscope and brain that run in real time, and are the same at every use. */
    public static Microscope virtual(Studio studio) {
        return new Microscope(studio, null, Clock.SYSTEM);
    }

    /** Ends the light of whichever run or script is under way, and says whether there was one. Returns at once. */
    public static boolean halt(String reason) {
        return MicroscopeLease.haltHolder(reason);
    }

    /** Whether a job is using the real devices. Such a job switches them off itself when it is halted. */
    @Internal
    public static boolean isInUse() {
        return MicroscopeLease.holdsDevices();
    }

    /** The light of the job or script that is using the microscope, if there is one. It asks no device. */
    @Internal
    public static Optional<Beam> beam() {
        return MicroscopeLease.beamOfHolder();
    }

    /** Whether a job or script that may give light is under way. */
    @Internal
    public static boolean isArmed() {
        return MicroscopeLease.holderIsArmed();
    }

    /** Whether this thread's job is the one that is using the microscope. */
    @Internal
    public static boolean isHeldBy(Thread thread) {
        return MicroscopeLease.isHeldBy(thread);
    }

    /** Refuses devices that are missing or unsafe, or a gate that is open, and otherwise describes them. It changes nothing. */
    public String check() {
        Rig rig = newRig();
        if (rig.isGateOpen()) {
            throw new RigException(
                    "The stimulation gate is open. Press STOP to close it, and find out what opened it.");
        }
        return "The devices are ready. The SLM has " + rig.panelWidthPixels() + " x " + rig.panelHeightPixels()
                + " pixels, and frames have " + rig.camera() + "."
                + rig.warnings().stream().map(warning -> "\nNote: " + warning).collect(Collectors.joining());
    }

    /** Flashes and beeps until someone confirms that the beam is blocked. Returns at once. */
    @Internal
    public static void raiseAlarm(Studio studio, String plainWords) {
        AlarmWindow.raise(plainWords);
        studio.logs().logMessage("ActiveStim ALARM: " + plainWords);
    }

    /** Refuses a calibration that was made with other devices or camera settings. */
    public void check(Calibration calibration) {
        requireMatches(calibration, newRig());
    }

    /** The virtual rig's exact calibration. */
    public Calibration virtualCalibration() {
        return newVirtualRig().trueCalibration();
    }

    /** The virtual rig's cells, with their mean image. */
    public Segmentation virtualCells() {
        VirtualRig rig = newVirtualRig();
        CameraGeometry camera = rig.camera();
        return Segmentation.of(
                rig.rois(),
                FieldOfView.of(camera.widthPixels(), camera.heightPixels()).withMeanImage(0, rig.meanImage()));
    }

    Studio studio() {
        return studio;
    }

    Clock clock() {
        return clock;
    }

    boolean isVirtual() {
        return devices == null;
    }

    Rig newRig() {
        return devices == null
                ? newVirtualRig()
                : new CoreRig(Core.of(studio.core()), devices, clock, studio.live()::isLiveModeOn);
    }

    /** No real device has the virtual rig's name for it, so a calibration from practice never drives a laser. */
    String powerControl() {
        return devices == null ? virtualCalibration().powerControl() : devices.powerControl();
    }

    void requireMatches(Calibration calibration, Rig rig) {
        calibration.requireMatches(rig.camera(), rig.panelWidthPixels(), rig.panelHeightPixels());
        calibration.requirePowerControl(powerControl());
    }

    private VirtualRig newVirtualRig() {
        if (devices != null) {
            throw new IllegalStateException("Only the virtual rig has ready-made cells and a ready-made calibration");
        }
        return VirtualRig.builder(clock)
                .neurons(VIRTUAL_NEURONS)
                .seed(1)
                .unreliableCells()
                .build();
    }
}
