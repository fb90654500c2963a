package org.activestim.simulate.rig;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import org.activestim.holography.AffineMap;
import org.activestim.holography.Calibration;
import org.activestim.holography.Panel;
import org.activestim.holography.PowerCurve;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.loop.Clock;
import org.activestim.loop.DoseLimits;
import org.activestim.loop.Frame;
import org.activestim.loop.Rig;
import org.activestim.loop.RigException;
import org.activestim.recording.CameraGeometry;
import org.activestim.recording.Rois;
import org.activestim.simulate.Calcium;
import org.activestim.simulate.Circuit;
import org.activestim.simulate.CircuitFamily;
import org.activestim.simulate.Cortex;
import org.activestim.simulate.Trouble;
import org.activestim.task.BadInputException;
import org.activestim.task.Heap;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/**
 * A rig with no laser, for practice and for tests. Like hardware it is told only mask bytes, a power setting and the
 * gate, so a wrong mask or calibration lights the wrong cells. It keeps the time of the clock that it is given.
 */
public final class VirtualRig implements Rig {
    /** The power control runs from 0, which is dark, to this. */
    public static final double MAX_SETTING = Laser.MAX_SETTING;

    /** The power at a cell that is full drive, in a pulse of {@link #PULSE_MILLIS}. */
    public static final double CELL_MILLIWATTS = 5;

    public static final double PULSE_MILLIS = 150;

    private static final int CURVE_POINTS = 101;
    private static final double TRIGGER_SECONDS = 1.5;

    private final Clock clock;
    private final int panelWidth;
    private final int panelHeight;
    private final double frameRateHertz;
    private final boolean timesPulses;
    private final Cortex cortex;
    private final Anatomy anatomy;
    private final Optics optics;
    private final Brain brain;
    private final Laser laser;
    private final Camera camera;
    private volatile Sample mounted;

    private VirtualRig(Builder builder, int side) {
        clock = builder.clock;
        panelHeight = builder.panelHeight > 0 ? builder.panelHeight : Optics.tileSide(side);
        panelWidth = builder.panelWidth > 0 ? builder.panelWidth : panelHeight * 5 / 4;
        frameRateHertz = builder.frameRateHertz;
        timesPulses = builder.timesPulses;
        // Small seeds that differ by one would give java.util.Random nearly the same first draws.
        Random random = new Random(new Random(builder.seed).nextLong());
        int rank = (int) Math.max(1, Math.round(0.58 * Math.sqrt(builder.neurons)));
        Circuit circuit = builder.family.generate(builder.neurons, rank, random);
        Set<Trouble> troubles = new HashSet<>(builder.family.troubles());
        troubles.remove(Trouble.SPILL); // the optics decide where the light falls
        if (builder.unreliable) {
            troubles.addAll(Arrays.asList(Trouble.FAILURES, Trouble.POWER));
        }
        cortex = Cortex.of(circuit, troubles, builder.seed);
        anatomy = new Anatomy(
                circuit.rois(),
                builder.family != CircuitFamily.CORTEX,
                side,
                new Tissue(side, new Random(~builder.seed)),
                random);
        optics = new Optics(panelWidth, panelHeight, side, random);
        brain = new Brain(anatomy, cortex, builder.driftPixels, clock.nanos(), new Random(random.nextLong()));
        laser = new Laser(clock, optics.propagate(new byte[panelWidth * panelHeight]));
        camera = new Camera(clock, laser, side, frameRateHertz, new Random(random.nextLong()));
        mounted = brain;
    }

    public static Builder builder(Clock clock) {
        return new Builder(clock);
    }

    /** The cells, as a perfect segmentation of {@link #meanImage} would give them. */
    public Rois rois() {
        return anatomy.rois();
    }

    /** The brain at rest, before any drift, row by row. */
    public float[] meanImage() {
        return anatomy.restingImage();
    }

    public double frameRateHertz() {
        return frameRateHertz;
    }

    /** Limits that suit this rig's imaginary laser, and no real one. */
    public DoseLimits doseLimits() {
        return DoseLimits.builder()
                .cellMilliwatts(2 * CELL_MILLIWATTS)
                .totalMilliwatts(400)
                .averageMilliwatts(100)
                .pulseMillis(2 * PULSE_MILLIS)
                .restSeconds(0.5)
                .build();
    }

    /** Puts the brain back, or a fresh slide, under the objective. The brain is there at first. */
    public void mount(Specimen specimen) {
        laser.takeUpTo(clock.nanos());
        mounted = specimen == Specimen.BRAIN ? brain : new Slide(anatomy.sidePixels, specimen == Specimen.BURN_SLIDE);
    }

    /** What a meter under the objective reads at this setting, with the gate open and the mask that was shown last. */
    public double meterMilliwatts(double setting) {
        return Laser.milliwattsAt(setting) * laser.field().totalShare();
    }

    /** The answer that calibrating should find, for those who want to skip it. */
    public Calibration trueCalibration() {
        double[] settings = Vectors.of(CURVE_POINTS, at -> MAX_SETTING * at / (CURVE_POINTS - 1));
        PowerCurve power = new PowerCurve(settings, Vectors.of(CURVE_POINTS, at -> Laser.milliwattsAt(settings[at])));
        AffineMap map = new AffineMap(optics.toImageTerms()).inverse();
        return Calibration.builder(camera(), new Panel(panelWidth, panelHeight), map, power)
                .build();
    }

    /** The hidden circuit. Row i, column j: the rise in cell i's dF/F when cell j alone gets full drive. */
    public Matrix truth() {
        return brain.truth();
    }

    /**
     * The same in the units of a fit: dF/F summed from the end of the lit frames to the end of the window, both counted
     * from the onset, for pulses timed as those of the latest sequence of frames were.
     */
    public Matrix truth(int lightFrames, int windowFrames) {
        double middle = camera.pulseMiddleFrames();
        double middleFrames = Double.isNaN(middle) ? PULSE_MILLIS / 2000 * frameRateHertz : middle;
        double sum = 0;
        for (int frame = lightFrames; frame < windowFrames; frame++) {
            sum += Math.exp(-(frame + 1 - middleFrames) / frameRateHertz / Calcium.DECAY_SECONDS);
        }
        return truth().scale(sum);
    }

    /** The hidden wiring, for scoring a list of connections. */
    @Internal
    public Cortex cortex() {
        return cortex;
    }

    /** Each cell's drive if the gate opened now at this setting. */
    double[] drivesAt(double setting) {
        return brain.drives(laser.field(), Laser.milliwattsAt(setting), clock.nanos());
    }

    @Override
    public CameraGeometry camera() {
        return new CameraGeometry(anatomy.sidePixels, anatomy.sidePixels, 0, 0, 1, "virtual");
    }

    @Override
    public int panelWidthPixels() {
        return panelWidth;
    }

    @Override
    public int panelHeightPixels() {
        return panelHeight;
    }

    @Override
    public void startFrames() {
        camera.start();
    }

    @Override
    public @Nullable Frame nextFrame(long deadlineNanos) throws InterruptedException {
        return camera.next(mounted, deadlineNanos);
    }

    @Override
    public void stopFrames() {
        camera.stop();
    }

    @Override
    public void showMask(byte[] mask) {
        if (mask.length != panelWidth * panelHeight) {
            throw new RigException(
                    "The SLM takes " + panelWidth + " x " + panelHeight + " bytes, not " + mask.length + ".");
        }
        laser.show(optics.propagate(mask));
    }

    @Override
    public void setPower(double setting) {
        if (!(setting >= 0 && setting <= MAX_SETTING)) {
            throw new RigException("The power control runs from 0 to " + MAX_SETTING + ", not to " + setting + ".");
        }
        laser.setPower(setting);
    }

    @Override
    public double powerSetting() {
        return laser.setting();
    }

    @Override
    public void setGate(boolean open) {
        laser.openUntil(open ? Long.MAX_VALUE : Long.MIN_VALUE);
    }

    @Override
    public boolean isGateOpen() {
        return laser.isOpen();
    }

    @Override
    public boolean timesPulses() {
        return timesPulses;
    }

    @Override
    public void startPulse(double millis) {
        if (!timesPulses) {
            Rig.super.startPulse(millis);
        }
        laser.openUntil(clock.nanos() + Clock.nanosOf(millis));
    }

    @Override
    public boolean hasTrialTrigger() {
        return true;
    }

    /** Like a stimulus computer, it triggers at uneven intervals of 1 to 2 s. */
    @Override
    public long trialTriggerCount() {
        double turns = clock.nanos() / 1e9 / TRIGGER_SECONDS;
        return (long) (turns + 0.15 * Math.sin(1.7 * turns));
    }

    /** Unless they are set, the image and the panel grow with the number of neurons. */
    public static final class Builder {
        private static final int MOST_NEURONS = 10_000;
        private static final int USUAL_PITCH_PIXELS = 20;
        private static final int LEAST_PITCH_PIXELS = 16;
        private static final int LEAST_IMAGE_PIXELS = 128;

        private final Clock clock;
        private CircuitFamily family = CircuitFamily.HUBS;
        private int neurons = 100;
        private long seed = 1;
        private double frameRateHertz = 20;
        private int imageSidePixels;
        private int panelWidth;
        private int panelHeight;
        private double driftPixels = 2.5;
        private boolean timesPulses;
        private boolean unreliable;

        private Builder(Clock clock) {
            this.clock = clock;
        }

        public Builder neurons(int count) {
            neurons = count;
            return this;
        }

        /** The wiring, with the troubles that go with it. Hubs unless it is set. */
        public Builder circuit(CircuitFamily value) {
            family = value;
            return this;
        }

        /** As with a real opsin: some cells never fire, the others not always, and each needs a power of its own. */
        @Internal
        public Builder unreliableCells() {
            unreliable = true;
            return this;
        }

        /** Decides the circuit, the hidden map and the noise. */
        public Builder seed(long value) {
            seed = value;
            return this;
        }

        public Builder frameRateHertz(double value) {
            frameRateHertz = value;
            return this;
        }

        public Builder imageSidePixels(int value) {
            imageSidePixels = value;
            return this;
        }

        public Builder panel(int widthPixels, int heightPixels) {
            panelWidth = widthPixels;
            panelHeight = heightPixels;
            return this;
        }

        /** The furthest that the brain wanders along each axis, over minutes. */
        public Builder driftPixels(double value) {
            driftPixels = value;
            return this;
        }

        /** Whether the rig offers {@link Rig#startPulse}. */
        public Builder timesPulses(boolean value) {
            timesPulses = value;
            return this;
        }

        public VirtualRig build() {
            if (neurons < 2 || neurons > MOST_NEURONS) {
                throw new BadInputException(
                        "The virtual rig holds 2 to " + MOST_NEURONS + " neurons, not " + neurons + ".");
            }
            if (!(frameRateHertz >= 1 && frameRateHertz <= 1000)) {
                throw new BadInputException(
                        "The virtual rig takes 1 to 1000 frames a second, not " + frameRateHertz + ".");
            }
            int rows = (int) Math.ceil(Math.sqrt(neurons));
            int usual = Math.max(LEAST_IMAGE_PIXELS, USUAL_PITCH_PIXELS * rows + 24);
            int side = imageSidePixels > 0 ? imageSidePixels : usual;
            int least = LEAST_PITCH_PIXELS * rows + 2 * Anatomy.MARGIN_PIXELS;
            if (side < least) {
                throw new BadInputException(neurons + " neurons need an image at least " + least + " pixels wide.");
            }
            Heap.require("The virtual rig", 24.0 * neurons * neurons + 64.0 * side * side);
            return new VirtualRig(this, side);
        }
    }
}
