package org.activestim.tests;

import ij.ImageJ;
import java.awt.AWTEvent;
import java.awt.Dialog;
import java.awt.Toolkit;
import java.awt.event.WindowEvent;

/** ImageJ's own {@code main}, except that a dialog which would wait for ever ends the process with status 3. */
public final class UnattendedImageJ {
    private UnattendedImageJ() {}

    public static void main(String[] arguments) {
        Toolkit.getDefaultToolkit()
                .addAWTEventListener(
                        event -> {
                            if (event.getID() == WindowEvent.WINDOW_OPENED
                                    && event.getSource() instanceof Dialog dialog
                                    && dialog.isModal()) {
                                System.err.println(
                                        "A dialog opened: " + dialog.getTitle() + " " + Screen.textOf(dialog));
                                Runtime.getRuntime().halt(3);
                            }
                        },
                        AWTEvent.WINDOW_EVENT_MASK);
        ImageJ.main(arguments);
    }
}
