package org.activestim.fiji.workbench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.swing.JComponent;
import javax.swing.JPanel;
import org.activestim.fiji.bridge.Catalogue;
import org.activestim.fiji.bridge.Key;
import org.activestim.fiji.imagej.Answers;
import org.activestim.fiji.imagej.Cure;
import org.activestim.fiji.imagej.KeyForm;
import org.activestim.fiji.view.Column;
import org.activestim.fiji.view.Notice;
import org.activestim.fiji.view.Style;
import org.activestim.recording.Verdict;
import org.jspecify.annotations.Nullable;

/** A step after the fit: a command with a form of its own, whose sentences and pictures stay on the page. */
abstract class CommandStep extends Step {
    private static final Pattern LEAD = Pattern.compile("([A-Za-z ]{1,30}): (.+)");

    final KeyForm form;

    private final String action;
    private final Column messages = new Column(8);
    private final JPanel pictures = Style.sheet();
    private @Nullable OpenedFolder experiment;
    private Object source = "";
    private Map<String, String> ran = Collections.emptyMap();
    private String writtenTo = "";

    /** {@code action} labels the main button. */
    CommandStep(WorkbenchState session, String command, String title, String action, String help) {
        super(session, title, help);
        this.action = action;
        form = new KeyForm(Catalogue.named(command), session::changed);
    }

    final void layOut(String heading, Predicate<Key> offered, JComponent... below) {
        layOut(
                new Column(
                        12,
                        Style.heading(heading),
                        messages,
                        form.panel(offered.and(key -> !key.name().equals("overwrite")), session.keyHelp),
                        Style.row(below)),
                pictures);
    }

    /** The keys for a new experiment. */
    abstract Answers initialKeys();

    /** Points the keys at the present fit. */
    abstract Answers withSource(Answers keys);

    /** What the page says before the command has run. */
    abstract String invitation();

    /** Called after the command, on its thread. The answer is asked for on Swing's. */
    abstract Function<Transcript, JComponent> picturesOf(Answers keys, @Nullable FinishedFit fit);

    @Override
    final void refresh() {
        List<Object> now = Arrays.asList(session.experiment, session.fit);
        if (!now.equals(source)) {
            if (!Objects.equals(session.experiment, experiment)) {
                form.fill(initialKeys());
            } else if (form.answers().text("out").equals(writtenTo)) {
                form.fill(form.answers().with("out", initialKeys().text("out"))); // the earlier fit's results stay
            }
            writtenTo = "";
            experiment = session.experiment;
            source = now;
            ran = Collections.emptyMap();
            messages.replaceWith(Collections.singletonList(Style.paragraph(invitation())));
            replace(pictures, placeholder("The figures will be drawn here once you press \"" + action + "\"."));
        }
    }

    @Override
    final Optional<String> pendingWork() {
        return form.answers().texts().equals(ran) ? Optional.empty() : Optional.of(action);
    }

    @Override
    final void work() {
        Answers typed = form.answers();
        // Only what this page wrote is replaced unasked.
        Answers keys = withSource(typed.text("out").equals(writtenTo) ? typed.with("overwrite", "true") : typed);
        FinishedFit fit = session.fit;
        AtomicReference<Function<Transcript, JComponent>> drawn = new AtomicReference<>();
        session.jobs.run(
                host -> {
                    Jobs.record(keys, host);
                    drawn.set(picturesOf(keys, fit));
                },
                transcript -> {
                    if (drawn.get() != null) {
                        keys.remember();
                        form.fill(form.answers().with("overwrite", "false"));
                        ran = typed.with("overwrite", "false").texts();
                        writtenTo = keys.text("out");
                        replace(pictures, drawn.get().apply(transcript));
                    }
                    show(transcript, keys);
                });
    }

    /** A subfolder of the experiment's that holds nothing yet, since an earlier block may have been given already. */
    final String freeFolder(String name) {
        Path folder = session.folder().resolve(name);
        for (int number = 2; Files.exists(folder); number++) {
            folder = session.folder().resolve(name + "-" + number);
        }
        return folder.toString();
    }

    private void show(Transcript transcript, Answers keys) {
        Consumer<Cure> onCure = cure -> {
            form.fill(cure.applyTo(form.answers()));
            work();
        };
        List<JComponent> parts = new ArrayList<>();
        if (transcript.refusal != null) {
            parts.add(notice(Verdict.Level.REJECT, "", brief(transcript.refusal), keys, onCure));
        }
        // The fit's verdict stands above the page.
        Optional<String> known = Optional.ofNullable(session.fit)
                .flatMap(fit -> fit.result.verdict())
                .map(Verdict::reason);
        transcript.warnings.stream()
                .distinct()
                .filter(warning -> !known.filter(warning::contains).isPresent())
                .forEach(warning -> parts.add(Notice.of(Verdict.Level.CAUTION, "", brief(warning))));

        transcript.lines.stream()
                .filter(line -> !line.startsWith("Verdict: "))
                .forEach(line -> parts.add(sentence(brief(line))));
        if (transcript.report != null) {
            parts.add(Style.row(opener("Open report", transcript.report), opener("Open folder", keys.path("out"))));
        }
        messages.replaceWith(parts);
    }

    /** A short lead before a colon is its heading. */
    private static JComponent sentence(String line) {
        Matcher lead = LEAD.matcher(line);
        return lead.matches()
                ? new Column(1, Style.label(lead.group(1), Style.BOLD, Style.INK), Style.paragraph(lead.group(2)))
                : Style.paragraph(line);
    }
}
