package org.activestim.fiji.workbench;

import ij.Prefs;
import java.io.File;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import javax.swing.JTextArea;
import org.activestim.fiji.bridge.Catalogue;
import org.activestim.fiji.bridge.Key;
import org.activestim.fiji.imagej.Answers;
import org.activestim.fiji.imagej.KeyForm;
import org.activestim.fiji.view.Style;
import org.jspecify.annotations.Nullable;

/** What the steps share: the experiment, the keys of its fit, and that fit. It lives on Swing's thread. */
final class WorkbenchState {
    private static final String PREFERENCE = "activestim.workbench.";

    final Jobs jobs;
    final KeyForm form;
    /** Explains the field that has the focus. */
    final JTextArea keyHelp = Style.paragraph("", Style.SMALL, Style.QUIET);

    @Nullable
    OpenedFolder experiment;

    @Nullable
    FinishedFit fit;
    /** Why the latest attempt to fit was refused. */
    @Nullable
    String fitRefusal;

    private final Runnable onChange;
    private final Consumer<Class<? extends Step>> navigation;

    WorkbenchState(Runnable onChange, Consumer<Class<? extends Step>> navigation) {
        this.onChange = onChange;
        this.navigation = navigation;
        jobs = new Jobs(onChange);
        form = new KeyForm(Catalogue.named("fit"), onChange);
    }

    void goTo(Class<? extends Step> step) {
        navigation.accept(step);
    }

    Answers keys() {
        return form.answers();
    }

    void changed() {
        onChange.run();
    }

    void change(UnaryOperator<Answers> ofKeys) {
        form.fill(ofKeys.apply(keys()));
        onChange.run();
    }

    void begin(OpenedFolder opened) {
        experiment = opened;
        fit = opened.earlier;
        fitRefusal = null;
        form.fill(opened.keys);
        remember();
    }

    boolean has(String key) {
        return !keys().text(key).isEmpty();
    }

    boolean canFit() {
        return experiment != null && ((has("suite2p") && has("stimlog")) || has("trials") || has("journal"));
    }

    String inputsInWords() {
        return FolderStep.INPUTS.stream()
                .map(keys()::text)
                .filter(text -> !text.isEmpty())
                .collect(Collectors.joining(" and "));
    }

    /** A sentence on those of these advanced keys that are not at their defaults; empty if all are. */
    String changedKeysInWords(Predicate<String> among) {
        Answers keys = keys();
        Answers defaults = Answers.defaults(keys.type());
        String changed = keys.type().keys().stream()
                .filter(Key::isAdvanced)
                .map(Key::name)
                .filter(among)
                .filter(key -> !keys.text(key).isEmpty() && !keys.text(key).equals(defaults.text(key)))
                .map(key -> key + "=" + keys.text(key))
                .collect(Collectors.joining("; "));
        return changed.isEmpty() ? "" : "Settings in use: " + changed + ".";
    }

    /** Whether the keys have changed since the fit. */
    boolean isStale() {
        return fit != null && canFit() && fit.differsFrom(keys());
    }

    /** Only the fit on show is replaced unasked. */
    boolean wouldReplaceFit() {
        return fit != null && fit.keys.text("out").equals(keys().text("out"));
    }

    /** Fits, and turns to the verdict, or to the page of the fit after a refusal. */
    void runFit() {
        Answers keys = wouldReplaceFit() ? keys().with("overwrite", "true") : keys();
        AtomicReference<FinishedFit> finished = new AtomicReference<>();
        remember();
        jobs.run(
                host -> {
                    Jobs.record(keys, host);
                    finished.set(new FinishedFit(keys.path("out"), keys));
                },
                transcript -> {
                    fitRefusal = transcript.refusal;
                    if (finished.get() != null) {
                        fit = finished.get();
                        Answers.suggestFit(fit.folder);
                        change(now -> now.with("overwrite", "false"));
                    }
                    goTo(fitRefusal == null ? VerdictStep.class : FitStep.class);
                });
    }

    /** Where the results of the later steps go. */
    Path folder() {
        return Objects.requireNonNull(experiment).found.folder();
    }

    void remember() {
        if (experiment != null) {
            Prefs.set(PREFERENCE + "folder", experiment.found.folder().toString());
            keys().with("overwrite", "false").texts().forEach((key, text) -> Prefs.set(PREFERENCE + key, text));
        }
    }

    static Optional<Path> rememberedFolder() {
        return Optional.of(Prefs.get(PREFERENCE + "folder", ""))
                .filter(folder -> new File(folder).isDirectory())
                .map(Paths::get);
    }

    static Answers rememberedKeys() {
        Answers defaults = Answers.defaults(Catalogue.named("fit"));
        Map<String, String> saved = new HashMap<>();
        defaults.texts().forEach((key, usual) -> saved.put(key, Prefs.get(PREFERENCE + key, usual)));
        return defaults.with(saved);
    }
}
