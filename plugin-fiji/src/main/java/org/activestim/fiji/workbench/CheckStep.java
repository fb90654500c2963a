package org.activestim.fiji.workbench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import javax.swing.Box;
import javax.swing.JComponent;
import javax.swing.JPanel;
import org.activestim.figure.Drawing;
import org.activestim.fiji.bridge.Catalogue;
import org.activestim.fiji.bridge.OperationType;
import org.activestim.fiji.imagej.Answers;
import org.activestim.fiji.imagej.Cure;
import org.activestim.fiji.view.Column;
import org.activestim.fiji.view.Style;
import org.activestim.recording.Verdict;
import org.activestim.workflow.Inspection;
import org.activestim.workflow.LogPictures;

/** Runs {@code inspect}: the targets on the image, the onsets on the traces, and the keys that say how to read the log. */
final class CheckStep extends Step {
    private static final OperationType INSPECT = Catalogue.named("inspect");

    private final Column messages = new Column(8);
    private final Column facts = new Column(4);
    private final JPanel pictures = Style.sheet();
    private Map<String, String> checked = Collections.emptyMap();

    CheckStep(WorkbenchState session) {
        super(
                session,
                "Check",
                "Before anything is fitted, the log is held against the recording. Cells that were targeted should respond, and their traces should rise where the log says that the light came. The test of each cell here is a quick one: the fit uses more of the data, and usually finds that more cells fire."
                        + "\n\nLogs often count ROIs or frames from 1, swap x and y, or are a trial late. Nothing is corrected silently: where another reading fits far better, a button applies it and checks again."
                        + "\n\nThe settings under Advanced are for what you know better than the files do. Grey text in a field is what is used while it is empty.");
        layOut(
                new Column(
                        12,
                        Style.row(
                                Style.heading("Does the log fit the recording?"),
                                Box.createHorizontalGlue(),
                                Style.link("Check again", this::work)),
                        messages,
                        facts,
                        session.form.panel(key -> isOwn(key.name()), session.keyHelp)),
                pictures);
    }

    /** Whether a key of {@code fit} says how to read a recording. */
    static boolean isOwn(String key) {
        return INSPECT.keys().stream()
                .anyMatch(own -> own.isAdvanced() && own.name().equals(key));
    }

    @Override
    boolean isReachable() {
        return session.experiment != null && session.has("suite2p") && session.has("stimlog");
    }

    @Override
    void refresh() {}

    @Override
    void enter() {
        if (pendingWork().isPresent()) {
            messages.replaceWith(Collections.emptyList());
            facts.replaceWith(Collections.emptyList());
            replace(pictures, placeholder("The targets and the onsets will be drawn here."));
            work();
        }
    }

    @Override
    Optional<String> pendingWork() {
        return keys().texts().equals(checked) ? Optional.empty() : Optional.of("Check");
    }

    @Override
    void work() {
        Answers keys = keys();
        session.remember();
        session.jobs.run(host -> Jobs.record(keys, host), transcript -> {
            checked = transcript.refusal == null ? keys.texts() : Collections.emptyMap();
            show(transcript, keys);
        });
    }

    private Answers keys() {
        return Answers.defaults(INSPECT)
                .with(session.keys().texts())
                .with("out", "")
                .with("overwrite", "false");
    }

    private void show(Transcript transcript, Answers keys) {
        Consumer<Cure> onCure = cure -> {
            session.change(cure::applyTo);
            work();
        };
        List<JComponent> notices = new ArrayList<>();
        if (transcript.refusal != null) {
            notices.add(notice(
                    Verdict.Level.REJECT, "This cannot be read as it is", brief(transcript.refusal), keys, onCure));
        }
        Inspection found = transcript.inspection;
        Map<String, Drawing> drawings = new LinkedHashMap<>();
        List<JComponent> read = new ArrayList<>();
        if (found != null) {
            notices.addAll(notices(
                    found.verdict(),
                    CheckStep::heading,
                    found.warnings().stream().map(this::brief).collect(Collectors.toList()),
                    keys,
                    onCure));
            found.facts().stream()
                    .filter(fact -> !found.verdict()
                            .map(Verdict::reason)
                            .filter(fact::equals)
                            .isPresent())
                    .forEach(fact -> read.add(Style.paragraph(brief(fact).trim(), Style.SMALL, Style.QUIET)));
            for (LogPictures of : found.pictures()) {
                String which = found.pictures().size() > 1 ? ": " + brief(of.name()) : "";
                drawings.put("Targets on the image" + which, of.targets());
                drawings.put("Onsets on the traces" + which, of.onsets());
            }
        }
        String changed = session.changedKeysInWords(CheckStep::isOwn);
        if (!changed.isEmpty()) {
            notices.add(Style.paragraph(brief(changed), Style.BOLD, Style.ACCENT));
        }
        messages.replaceWith(notices);
        facts.replaceWith(read);
        replace(
                pictures,
                drawings.isEmpty()
                        ? placeholder("There is nothing to draw until the files can be read.")
                        : Gallery.of(drawings));
    }

    private static String heading(Verdict.Level level) {
        return level == Verdict.Level.TRUST ? "Yes" : level == Verdict.Level.CAUTION ? "Not quite" : "No";
    }
}
