package org.activestim.fiji.imagej;

import ij.IJ;
import ij.Macro;
import ij.macro.Interpreter;
import ij.plugin.PlugIn;
import ij.plugin.frame.Recorder;
import java.awt.GraphicsEnvironment;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.activestim.fiji.bridge.Catalogue;
import org.activestim.fiji.bridge.Failures;
import org.activestim.fiji.bridge.OperationType;
import org.activestim.fiji.view.Windows;
import org.activestim.task.Internal;

/** What every line of {@code plugins.config} points at: runs the named operation from a macro or from its dialog. */
public final class MenuEntry implements PlugIn {
    @Override
    public void run(String name) {
        OperationType type = Catalogue.named(name);
        String options = Macro.getOptions();
        Recorder.disableCommandRecording();
        if (options == null && !GraphicsEnvironment.isHeadless()) {
            if (!runFromDialog(type, Answers.remembered(type)).isPresent() && IJ.macroRunning()) {
                stopMacro(type.title() + " was cancelled.");
            }
        } else {
            runFromMacro(type, options == null ? "" : options);
        }
    }

    /**
     * Opens an operation's dialog with some fields filled in, and waits until it has run. Not for Swing's thread.
     *
     * @return the text of the field {@code out}; empty when the user cancelled
     */
    public static Optional<String> openDialog(String name, Map<String, String> presets) {
        OperationType type = Catalogue.named(name);
        Answers remembered = Answers.remembered(type);
        return runFromDialog(type, new Answers(type, key -> presets.getOrDefault(key.name(), remembered.text(key))))
                .map(answers -> answers.text(type.key("out")));
    }

    private static void runFromMacro(OperationType type, String options) {
        try (ImageJHost host = ImageJHost.forMacro()) {
            type.with(MacroOptions.parse(type, options)).run(host);
        } catch (RuntimeException | OutOfMemoryError failure) {
            if (Failures.isCancellation(failure)) {
                stopMacro(type.title() + " was cancelled.");
                return;
            }
            String message = type.title() + ": " + explain(failure);
            IJ.log(message);
            // In a batch run nobody would be there to close a dialog.
            if (IJ.getInstance() != null && !GraphicsEnvironment.isHeadless()) {
                IJ.error(type.title(), Windows.wrap(message));
            } else {
                stopMacro(message);
            }
        }
    }

    /** After a refusal the dialog comes back as it was filled in. */
    private static Optional<Answers> runFromDialog(OperationType type, Answers initial) {
        Answers answers = initial;
        while (true) {
            Optional<Answers> accepted = OperationDialog.ask(type, answers);
            if (!accepted.isPresent()) {
                return accepted;
            }
            answers = accepted.get();
            answers.remember();
            try (ImageJHost host = ImageJHost.forDialog(type.title())) {
                MacroRecorder.runAndRecord(type, answers.toOperation(), host);
                return accepted;
            } catch (RuntimeException | OutOfMemoryError failure) {
                if (Failures.isCancellation(failure)) {
                    IJ.showStatus(type.title() + " was cancelled.");
                    return Optional.empty();
                }
                answers = offerCures(explain(failure), answers);
            }
        }
    }

    /** Shows a refusal, with a button for each change of keys that it asks for. */
    private static Answers offerCures(String message, Answers refused) {
        List<Cure> cures = Cure.in(message, refused);
        AtomicInteger chosen = new AtomicInteger(-1);
        Windows.onScreen(() -> chosen.set(Windows.offer(
                IJ.getInstance(),
                refused.type().title(),
                message,
                cures.stream().map(Cure::label).collect(Collectors.toList()))));
        return chosen.get() < 0 ? refused : cures.get(chosen.get()).applyTo(refused);
    }

    /** The one message for the user. A fault of ours also opens ImageJ's window with the exception. */
    @Internal
    public static String explain(Throwable failure) {
        return Failures.advice(failure).orElseGet(() -> {
            IJ.handleException(failure);
            return "This is a fault in ActiveStim, not in your data. Please report it, with the text of the exception.";
        });
    }

    /** An exception alone would let the macro go on to its next line. */
    private static void stopMacro(String reason) {
        Interpreter macro = Interpreter.getInstance();
        if (macro != null) {
            macro.setIgnoreErrors(true); // ends it without a dialog
            macro.abort(reason);
        }
        Macro.abort();
    }
}
