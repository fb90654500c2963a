package org.activestim.fiji.workbench;

import java.util.Objects;
import java.util.function.Function;
import javax.swing.JComponent;
import org.activestim.fiji.imagej.Answers;
import org.activestim.fiji.view.Style;
import org.jspecify.annotations.Nullable;

/** Runs {@code analyse} on the fit. */
final class AnalyseStep extends CommandStep {
    AnalyseStep(WorkbenchState session) {
        super(
                session,
                "analyse",
                "Analyse",
                "Analyse now",
                "Tests whether connections depend on distance and on spontaneous correlation, whether some cells are hubs, and whether pairs are mutual more often than chance. The fit's own priors cannot create these findings."
                        + "\n\nGive Similarity to test anything that pairs share, such as tuning, and Labels to compare kinds of cell; Suite2p's redcell.npy will do."
                        + "\n\nEach p describes this field of view: a claim about animals needs several. The report has each figure as an SVG. This step can be skipped.");
        layOut(
                "What do connections depend on?",
                key -> !key.name().equals("fit"),
                Style.link("Go straight to the next block", () -> session.goTo(DesignStep.class)));
    }

    @Override
    boolean isReachable() {
        return session.fit != null;
    }

    @Override
    Answers initialKeys() {
        return Answers.defaults(form.answers().type()).with("out", freeFolder("analysis"));
    }

    @Override
    Answers withSource(Answers keys) {
        return keys.with("fit", Objects.requireNonNull(session.fit).folder.toString());
    }

    @Override
    String invitation() {
        return "Distance, hubs and mutual pairs need nothing more. Tuning and kinds of cell are tested too if you give them.";
    }

    @Override
    Function<Transcript, JComponent> picturesOf(Answers keys, @Nullable FinishedFit fit) {
        return transcript -> transcript.drawings.isEmpty()
                ? placeholder("Too few pairs are clear to draw anything.")
                : Gallery.of(transcript.drawings);
    }
}
