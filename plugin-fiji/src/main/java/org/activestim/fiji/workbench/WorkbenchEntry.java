package org.activestim.fiji.workbench;

import ij.IJ;
import ij.plugin.PlugIn;
import ij.plugin.frame.Recorder;
import java.awt.GraphicsEnvironment;
import org.activestim.fiji.view.Windows;
import org.activestim.task.Internal;

/** The menu's first entry. It records nothing itself: each of its steps records the command that it ran. */
@Internal
public final class WorkbenchEntry implements PlugIn {
    @Override
    public void run(String unused) {
        Recorder.disableCommandRecording();
        if (GraphicsEnvironment.isHeadless()) {
            IJ.log("The workbench needs a screen. Start Fiji without --headless.");
        } else {
            Windows.onScreen(Workbench::open);
        }
    }
}
