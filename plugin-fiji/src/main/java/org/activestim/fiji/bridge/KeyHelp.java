package org.activestim.fiji.bridge;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.activestim.task.Internal;

/** The words that describe a key in the shell's help, the dialog's tips and the command reference. */
public final class KeyHelp {
    private static final Pattern LEFT_OUT =
            Pattern.compile("(?:(?:Left out|Without it)[:,]|, in place of(?! a )) (.+?)(?:[,;]|\\.(?: |$))");

    private KeyHelp() {}

    /** What the key takes, such as "FOLDER"; empty for a switch. */
    public static String placeholder(Key key) {
        switch (key.kind()) {
            case SWITCH:
                return "";
            case WHOLE_NUMBER:
                return "N";
            case NUMBER:
                return "NUMBER";
            case TEXT:
                return key.choices().isEmpty() ? "TEXT" : "CHOICE";
            default:
                return key.takesFolders() ? (key.takesFiles() ? "PATH" : "FOLDER") : "FILE";
        }
    }

    /** The description, followed by the choices, the bounds and the default. */
    public static String sentences(Key key, Operation defaults) {
        StringBuilder help = new StringBuilder(key.description());
        if (!key.description().endsWith(".")) {
            help.append('.');
        }
        if (!key.choices().isEmpty()) {
            help.append(" One of ").append(String.join(", ", key.choices())).append('.');
        }
        if (!key.range().isEmpty()) {
            help.append(' ').append(Character.toUpperCase(key.range().charAt(0)));
            help.append(key.range().substring(1)).append('.');
        }
        List<String> preset = key.textsIn(defaults);
        if (key.isMissingFrom(defaults)) {
            help.append(" Required.");
        } else if (!preset.isEmpty() && !(key.kind() == Kind.SWITCH && preset.contains("false"))) {
            help.append(" Default: ").append(String.join(", ", preset)).append('.');
        }
        return help.toString();
    }

    /** What an empty field stands for, as the description words it; empty when it does not say. */
    @Internal
    public static String whenLeftOut(Key key) {
        Matcher words = LEFT_OUT.matcher(key.description());
        return words.find() ? words.group(1) : "";
    }
}
