package org.activestim.fiji.workbench;

import java.util.function.UnaryOperator;
import org.activestim.fiji.explore.ExplorerPanel;
import org.activestim.fiji.imagej.Answers;
import org.activestim.fiji.view.Windows;
import org.jspecify.annotations.Nullable;

/** The explorer's views. What is left out there becomes keys of the next fit. */
final class ExploreStep extends Step {
    private @Nullable FinishedFit shown;

    ExploreStep(WorkbenchState session) {
        super(
                session,
                "Explore",
                "Click a cell on a map to see whom it drives and who drives it. Shift-click a second cell, or click the matrix, for that pair's traces. Faded pairs are uncertain, and inside the dashed circle the light itself may have reached a cell."
                        + "\n\nSingle trials shows whether a few trials make the mean. Click one to draw it beside the mean."
                        + "\n\nLeave out... marks a cell or a trial; Fit again then fits without them, and the results say which they were. Leave out what is faulty, such as movement or a dying cell, never what disagrees: that would bias the list.");
    }

    @Override
    boolean isReachable() {
        return session.fit != null;
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    void refresh() {
        FinishedFit fit = session.fit;
        if (fit != null && fit != shown) {
            shown = fit;
            replace(page, new ExplorerPanel(fit.scene, this::leaveOut).component());
        }
    }

    private void leaveOut(UnaryOperator<Answers> change) {
        session.change(change);
        if (!session.canFit()) {
            Windows.complain(
                    page,
                    "ActiveStim",
                    "Leaving out takes a new fit. Under Experiment, choose the recording and its log.");
        }
    }
}
