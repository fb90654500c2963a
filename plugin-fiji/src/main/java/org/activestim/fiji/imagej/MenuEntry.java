package org.activestim.fiji.imagej;

import ij.IJ;
import ij.Macro;
import ij.macro.Interpreter;
import ij.plugin.PlugIn;
import ij.plugin.frame.Recorder;
import java.awt.GraphicsEnvironment;
import java.util.Optional;
import org.activestim.fiji.bridge.Catalogue;
import org.activestim.fiji.bridge.Failures;
import org.activestim.fiji.bridge.Operation;
import org.activestim.fiji.bridge.OperationType;
import org.activestim.fiji.view.Windows;

/** What every line of {@code plugins.config} points at: runs the named operation from a macro or from its dialog. */
public final class MenuEntry implements PlugIn {
    @Override
    public void run(String name) {
        OperationType type = Catalogue.named(name);
        String options = Macro.getOptions();
        Recorder.disableCommandRecording();
        if (options == null && !GraphicsEnvironment.isHeadless()) {
            runFromDialog(type);
        } else {
            runFromMacro(type, options == null ? "" : options);
        }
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
    private static void runFromDialog(OperationType type) {
        Answers answers = Answers.remembered(type);
        while (true) {
            Optional<Answers> accepted = OperationDialog.ask(type, answers);
            if (!accepted.isPresent()) {
                stopCallingMacro();
                return;
            }
            answers = accepted.get();
            answers.remember();
            try (ImageJHost host = ImageJHost.forDialog(type.title())) {
                Operation operation = answers.toOperation();
                operation.run(host);
                MacroRecorder.record(type, operation);
                return;
            } catch (RuntimeException | OutOfMemoryError failure) {
                if (Failures.isCancellation(failure)) {
                    IJ.showStatus(type.title() + " was cancelled.");
                    stopCallingMacro();
                    return;
                }
                String message = explain(failure);
                Windows.onScreen(() -> Windows.complain(IJ.getInstance(), type.title(), message));
            }
        }
    }

    private static String explain(Throwable failure) {
        return Failures.advice(failure).orElseGet(() -> {
            IJ.handleException(failure);
            return "This is a fault in ActiveStim, not in your data. Please report it, with the text of the exception.";
        });
    }

    private static void stopCallingMacro() {
        if (IJ.macroRunning()) {
            stopMacro("Cancelled.");
        }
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
