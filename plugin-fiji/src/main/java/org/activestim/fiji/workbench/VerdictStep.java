package org.activestim.fiji.workbench;

import ij.WindowManager;
import java.awt.GridLayout;
import java.awt.Window;
import java.util.ArrayList;
import java.util.List;
import javax.swing.JComponent;
import javax.swing.JPanel;
import org.activestim.fiji.explore.ViewPanel;
import org.activestim.fiji.figures.View;
import org.activestim.fiji.imagej.FitWindows;
import org.activestim.fiji.view.Column;
import org.activestim.fiji.view.Notice;
import org.activestim.fiji.view.Style;
import org.activestim.report.Numbers;
import org.activestim.results.FitResult;
import org.activestim.results.ResultFolder;
import org.activestim.task.Worker;
import org.jspecify.annotations.Nullable;

/** The verdict and the warnings, beside the matrix. */
final class VerdictStep extends Step {
    private final Column side = new Column(12);
    private final JPanel picture = Style.sheet();
    private final Worker worker = new Worker("matrix");
    private @Nullable FinishedFit shown;

    VerdictStep(WorkbenchState session) {
        super(
                session,
                "Verdict",
                "Trust: the fit predicts trials that it never saw, the two halves of the trials agree, and shuffled groups give next to no connections."
                        + "\n\nCaution: the results can be used with the limit that is named. Reject: they must not be used; the matrix is then drawn pale."
                        + "\n\nIn the matrix a column is a stimulated cell and a row a responder. Red is excitation and blue suppression. An effect is a total one, so a pair need not share a synapse. The report has every check, and a methods paragraph.");
        layOut(side, picture);
    }

    @Override
    boolean isReachable() {
        return session.fit != null;
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    void refresh() {
        FinishedFit fit = session.fit;
        if (fit == null || fit == shown) {
            return;
        }
        shown = fit;
        FitResult result = fit.result;
        List<JComponent> parts = new ArrayList<>();
        parts.add(Style.heading("Can the fit be relied on?"));
        List<JComponent> notices = notices(result.verdict(), Notice::heading, result.warnings(), fit.keys, cure -> {
            session.change(cure::applyTo);
            session.runFit();
        });
        int first = result.verdict().isPresent() ? 1 : 0;
        parts.addAll(notices.subList(0, first));
        parts.add(figures(result));
        parts.add(Style.row(
                opener("Open report", fit.folder.resolve(ResultFolder.REPORT)),
                opener("Open folder", fit.folder),
                Style.button(
                        "Show in ImageJ",
                        () -> session.jobs.run(host -> FitWindows.show(fit.folder), done -> uncoverWarnings()))));
        parts.addAll(notices.subList(first, notices.size()));
        side.replaceWith(parts);
        ViewPanel matrix =
                new ViewPanel(View.plainMatrix(), worker, () -> fit.scene, clicked -> {}, session.keyHelp::setText);
        replace(picture, matrix);
    }

    /** Moves ImageJ's matrix over this page's own. */
    private void uncoverWarnings() {
        Window matrix = WindowManager.getCurrentWindow();
        if (matrix != null && picture.isShowing()) {
            matrix.setLocation(picture.getLocationOnScreen().x, matrix.getY());
        }
    }

    private static JComponent figures(FitResult result) {
        boolean listed = result.hasUsableList();
        JPanel row = new JPanel(new GridLayout(1, 0));
        row.setOpaque(false);
        row.add(figure(Numbers.count(result.rois().layout().recordedCount()), "cells"));
        row.add(figure(listed ? Numbers.count(result.connections().size()) : "\u2013", "connections"));
        row.add(figure(
                listed ? Numbers.percent(result.connections().falseDiscoveryRate()) : "\u2013",
                "of them may be false"));
        return row;
    }

    private static JComponent figure(String value, String label) {
        return new Column(
                0,
                Style.label(value, Style.BOLD.deriveFont(22f), Style.INK),
                Style.label(label, Style.SMALL, Style.QUIET));
    }
}
