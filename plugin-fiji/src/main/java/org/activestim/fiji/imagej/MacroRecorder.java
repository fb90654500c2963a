package org.activestim.fiji.imagej;

import ij.IJ;
import ij.plugin.frame.Recorder;
import java.awt.TextArea;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import org.activestim.fiji.bridge.Host;
import org.activestim.fiji.bridge.Key;
import org.activestim.fiji.bridge.Kind;
import org.activestim.fiji.bridge.Operation;
import org.activestim.fiji.bridge.OperationType;
import org.activestim.task.Internal;

/** Writes the line that repeats an operation. ImageJ's own would break on a quote or a bracket in a path. */
public final class MacroRecorder {
    private MacroRecorder() {}

    /** Does nothing unless the Recorder is open. */
    public static void record(OperationType type, Operation operation) {
        if (IJ.recording()) {
            Recorder.recordString(statement(type, operation));
        }
    }

    /**
     * Runs an operation and, if it finishes, records it at the place where it began. Whatever ImageJ records meanwhile,
     * such as the selection of a window that the operation opened, can only be replayed after it.
     */
    @Internal
    public static void runAndRecord(OperationType type, Operation operation, Host host) {
        Optional<TextArea> text = recordedText();
        String earlier = text.map(TextArea::getText).orElse("");
        Recorder.suspendRecording(); // the ROI Manager would record the operation's own steps
        try {
            operation.run(host);
        } finally {
            Recorder.resumeRecording();
        }
        String now = text.map(TextArea::getText).orElse("");
        if (text.isPresent()
                && text.equals(recordedText())
                && now.length() > earlier.length()
                && now.startsWith(earlier)) {
            // Not inserted by position, which depends on how the system counts line breaks.
            text.get().setText(earlier + statement(type, operation) + now.substring(earlier.length()));
        } else {
            record(type, operation);
        }
    }

    private static Optional<TextArea> recordedText() {
        Recorder window = Recorder.getInstance();
        return window == null || !IJ.recording()
                ? Optional.empty()
                : Arrays.stream(window.getComponents())
                        .filter(TextArea.class::isInstance)
                        .map(TextArea.class::cast)
                        .findFirst();
    }

    private static String statement(OperationType type, Operation operation) {
        return (Recorder.scriptMode() ? "IJ." : "") + line(type, operation) + "\n";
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
        boolean writesNothing = type.keys().stream()
                .anyMatch(key ->
                        key.name().equals("out") && key.textsIn(operation).isEmpty());
        // With no options at all, ImageJ would open the dialog.
        StringJoiner options = new StringJoiner(" ").setEmptyValue(" ");
        for (Key key : type.keys()) {
            List<String> texts = key.textsIn(operation);
            boolean changed = !texts.equals(key.textsIn(defaults));
            if (key.name().equals("overwrite") && operation.isRepeatable() && !writesNothing) {
                options.add(key.name()); // or the results of the recorded run would stop its replay
            } else if (key.kind() == Kind.SWITCH) {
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
