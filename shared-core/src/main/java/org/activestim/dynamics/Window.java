package org.activestim.dynamics;

/** A stretch of frames that a model predicts from its first few and from the stimuli. */
final class Window {
    /** The paper's length. */
    static final int FRAMES = 70;

    private final int start;
    private final int frames;
    private final int trialStart;
    private final int trialEnd;

    Window(int start, int frames) {
        this(start, frames, start, start);
    }

    /** Around a held-out group's trial, whose response fills the frames from {@code trialStart} up to {@code trialEnd}. */
    Window(int start, int frames, int trialStart, int trialEnd) {
        this.start = start;
        this.frames = frames;
        this.trialStart = trialStart;
        this.trialEnd = trialEnd;
    }

    int start() {
        return start;
    }

    int frames() {
        return frames;
    }

    boolean isInHeldOutTrial(int frame) {
        return frame >= trialStart && frame < trialEnd;
    }
}
