package org.activestim.mm.window;

import javax.swing.JCheckBox;

/** Leave for light, for one job. It stays ticked for as long as that job lasts, and is then taken back. */
final class ArmBox {
    final JCheckBox box;
    private boolean inUse;

    ArmBox(String label) {
        box = new JCheckBox(label);
    }

    /** Whether the job that is about to start may give light. */
    boolean spend() {
        inUse = box.isSelected();
        return inUse;
    }

    /** Whether the leave is still there for a job to take. */
    boolean isReady() {
        return box.isSelected() && !inUse;
    }

    void disarm() {
        if (!inUse) {
            box.setSelected(false);
        }
    }

    void jobEnded() {
        if (inUse) {
            inUse = false;
            disarm();
        }
    }
}
