package org.activestim.fiji.imagej;

import ij.IJ;
import java.nio.file.Path;
import org.activestim.fiji.bridge.Catalogue;
import org.activestim.fiji.view.FitDisplay;
import org.activestim.task.Internal;

/** Opens a fit's matrix and table in ImageJ, and points the next dialogs at it. */
@Internal
public final class FitWindows {
    private FitWindows() {}

    /** Not for Swing's thread. */
    public static void show(Path folder) {
        Answers.suggestFit(folder);
        FitDisplay.show(folder, () -> {
            Answers.suggestFit(folder); // there may have been other fits since
            IJ.doCommand(Catalogue.named("explore").menuLabel());
        });
    }
}
