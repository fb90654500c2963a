package org.activestim.loop;

/** Keeps frames in register with today's reference, and knows when the field is not where the targets are. */
final class MotionTracker {
    /** Shares of the usual likeness: under the first, every shift is tried; under the second, the field is lost. */
    private static final double DOUBTFUL = 0.7;

    private static final double LOST = 0.45;

    /** About a third of a second at 30 Hz: masks follow drift, not breathing. */
    private static final double DRIFT_SHARE = 0.1;

    private final Protocol protocol;
    private final Registration registration;
    private final Shift offset;
    private final double usualLikeness;
    private final Picture frame;
    private final Picture registered;
    private Shift shift = Shift.NONE;
    private Shift drift = Shift.NONE;
    private boolean lost;

    /** {@code offset} is where the ROIs lie in the reference. */
    MotionTracker(Picture reference, Shift offset, double usualLikeness, Protocol protocol) {
        this.offset = offset;
        this.protocol = protocol;
        this.usualLikeness = usualLikeness;
        registration = new Registration(reference, protocol.motionLimitPixels());
        frame = new Picture(reference.width, reference.height);
        registered = new Picture(reference.width, reference.height);
    }

    /** The frame moved onto the ROIs, valid until the next call. A lit frame is moved as the last was. */
    float[] register(short[] pixels, boolean lit) {
        frame.load(pixels);
        if (!lit && protocol.tracksMotion()) {
            Registration.Match match = registration.follow(frame, shift);
            if (match.likeness < DOUBTFUL * usualLikeness) {
                match = registration.search(frame);
            }
            lost = match.likeness < LOST * usualLikeness;
            if (!lost) {
                shift = match.shift;
            }
            if (isSteady()) {
                drift = drift.towards(shift, DRIFT_SHARE);
            }
        }
        frame.moveBack(offset.plus(shift), registered);
        registered.blankUnseen(offset.plus(shift));
        return registered.values;
    }

    /** Of the reference, from the ROIs. */
    Shift offset() {
        return offset;
    }

    /** Of the latest frame, from the ROIs. */
    Shift shift() {
        return offset.plus(shift);
    }

    /** Of the latest frame, from the reference. */
    double motionPixels() {
        return shift.lengthPixels();
    }

    /** Of the last few steady frames, from the ROIs. */
    Shift drift() {
        return offset.plus(drift);
    }

    boolean isSteady() {
        return !lost && shift.lengthPixels() <= protocol.motionLimitPixels();
    }

    /** Why it is not steady. */
    String trouble() {
        return lost
                ? "The image no longer looks like the field that the run began with. Check the focus, the position and"
                        + " the imaging light, then resume from the journal."
                : "The field moved " + Checks.plain(shift.lengthPixels()) + " pixels, over the limit of "
                        + Checks.plain(protocol.motionLimitPixels()) + ". Steady it, then resume from the journal.";
    }
}
