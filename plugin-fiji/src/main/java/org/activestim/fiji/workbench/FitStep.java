package org.activestim.fiji.workbench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import javax.swing.BorderFactory;
import javax.swing.JComponent;
import org.activestim.fiji.view.Column;
import org.activestim.fiji.view.Style;
import org.activestim.recording.Verdict;

/** The keys of {@code fit} that no earlier page has. */
final class FitStep extends Step {
    private static final List<String> IN_SIGHT = Arrays.asList("pixelsize", "fdr");
    private static final int SIDE_MARGIN_POINTS = 240;

    private final Column messages = new Column(8);

    FitStep(WorkbenchState session) {
        super(
                session,
                "Fit",
                "The fit estimates what stimulating each cell does to every other, allowing for failures to fire, stray light and drift. It then tests itself on trials that it has not seen."
                        + "\n\nIt has nothing to tune. If you know the size of a pixel, give it: distances are then in microns, and stray light is judged by them."
                        + "\n\nCancel leaves earlier results as they were.");
        Column column = new Column(
                12,
                Style.heading("Estimate who drives whom"),
                Style.paragraph("The defaults suit most recordings. The fit checks itself, and ends with a verdict."),
                messages,
                session.form.panel(
                        key -> !FolderStep.INPUTS.contains(key.name())
                                && !CheckStep.isOwn(key.name())
                                && !key.name().equals("overwrite"),
                        key -> key.isAdvanced() && !IN_SIGHT.contains(key.name()),
                        session.keyHelp));
        page.add(column.scrolling(0));
        column.setBorder(BorderFactory.createEmptyBorder(28, SIDE_MARGIN_POINTS, 16, SIDE_MARGIN_POINTS));
    }

    @Override
    boolean isReachable() {
        return session.canFit();
    }

    @Override
    void refresh() {
        List<JComponent> notices = new ArrayList<>();
        if (session.fitRefusal != null) {
            notices.add(notice(
                    Verdict.Level.REJECT, "The fit did not run", brief(session.fitRefusal), session.keys(), cure -> {
                        session.change(cure::applyTo);
                        work();
                    }));
        }
        notices.add(Style.paragraph(
                brief("It will read " + session.inputsInWords() + ". " + session.changedKeysInWords(key -> true))));
        String state = session.fit == null
                ? ""
                : !session.isStale()
                        ? "This experiment has been fitted with these settings."
                        : session.wouldReplaceFit()
                                ? "Fitting again replaces the earlier results. To keep them, give another results folder."
                                : "";
        if (!state.isEmpty()) {
            notices.add(Style.paragraph(state, Style.TEXT, Style.ACCENT));
        }
        if (session.fit != null && !session.isStale()) {
            notices.add(Style.row(
                    Style.button("Fit again", this::work),
                    Style.label("if the log or the cells have been edited since", Style.SMALL, Style.QUIET)));
        }
        messages.replaceWith(notices);
    }

    @Override
    Optional<String> pendingWork() {
        return session.fit == null
                ? Optional.of("Fit now")
                : session.isStale() ? Optional.of("Fit again") : Optional.empty();
    }

    @Override
    void work() {
        session.runFit();
    }
}
