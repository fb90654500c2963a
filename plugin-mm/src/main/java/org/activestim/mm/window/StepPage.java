package org.activestim.mm.window;

import javax.swing.JComponent;

/** One page of the window. */
interface StepPage {
    String title();

    JComponent panel();

    /** Checks the page as a job of the bench, and then runs {@code passed}. */
    default void check(Runnable passed) {
        passed.run();
    }

    /** Whether the user has given leave for light on this page. */
    default boolean isArmed() {
        return false;
    }

    /** Takes back the user's permission for light. */
    default void disarm() {}

    /** Any job has ended, of this page or another. */
    default void jobEnded() {}

    /** The fields have been refilled for the virtual rig or for the microscope: forget all about the other. */
    default void reset(boolean practice) {}
}
