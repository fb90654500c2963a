package org.activestim.fiji.imagej;

import ij.IJ;
import ij.plugin.frame.Recorder;
import java.util.List;
import java.util.StringJoiner;
import org.activestim.fiji.bridge.Key;
import org.activestim.fiji.bridge.Kind;
import org.activestim.fiji.bridge.Operation;
import org.activestim.fiji.bridge.OperationType;

/** Writes the line that repeats an operation. ImageJ's own would break on a quote or a bracket in a path. */
public final class MacroRecorder {
    private MacroRecorder() {}

    /** Does nothing unless the Recorder is open. */
    public static void record(OperationType type, Operation operation) {
        if (IJ.recording()) {
            Recorder.recordString((Recorder.scriptMode() ? "IJ." : "") + line(type, operation) + "\n");
        }
    }

    static String line(OperationType type, Operation operation) {
        String literal = options(type, operation)
                .replace("\\", "\\\\")
                .replace("\"", "\\\"")
                .replace("\r", "\\r")
                .replace("\n", "\\n");
        return "run(\"" + type.menuLabel() + "\", \"" + literal + "\");";
    }

    /** Every key in plain sight in the dialog, and the advanced ones that were changed. */
    static String options(OperationType type, Operation operation) {
        Operation defaults = type.withDefaults();
        // With no options at all, ImageJ would open the dialog.
        StringJoiner options = new StringJoiner(" ").setEmptyValue(" ");
        for (Key key : type.keys()) {
            List<String> texts = key.textsIn(operation);
            boolean changed = !texts.equals(key.textsIn(defaults));
            if (key.kind() == Kind.SWITCH) {
                if (changed) {
                    options.add(texts.contains("true") ? key.name() : key.name() + "=false");
                }
            } else if (changed || !key.isAdvanced()) {
                texts.forEach(text -> options.add(key.name() + "=" + MacroOptions.quote(text)));
            }
        }
        return options.toString();
    }
}
