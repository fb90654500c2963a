package org.activestim.fiji.shell;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.activestim.fiji.bridge.Key;
import org.activestim.fiji.bridge.KeyHelp;
import org.activestim.fiji.bridge.Kind;
import org.activestim.fiji.bridge.Operation;
import org.activestim.fiji.bridge.OperationType;
import org.activestim.task.BadInputException;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** An operation's keys as flags. Picocli splits the words; the keys themselves judge the values. */
final class Flags {
    private static final int HELP_COLUMNS = 100;

    private final OperationType type;
    private final CommandLine line;

    Flags(OperationType type) {
        this.type = type;
        CommandSpec spec = CommandSpec.create().name("activestim " + type.name());
        spec.usageMessage()
                .description(literal(type.description()), "")
                .abbreviateSynopsis(true)
                .sortOptions(false)
                .longOptionsMaxWidth(26)
                .width(HELP_COLUMNS);
        Operation defaults = type.withDefaults();
        for (Key key : type.keys()) {
            spec.addOption(OptionSpec.builder("--" + key.name())
                    .type(List.class)
                    .auxiliaryTypes(String.class)
                    .arity(key.kind() == Kind.SWITCH ? "0..1" : key.kind() == Kind.PATHS ? "1..*" : "1")
                    .fallbackValue(key.kind() == Kind.SWITCH ? "true" : "")
                    .paramLabel(label(key))
                    .hideParamSyntax(true)
                    .description(literal(KeyHelp.sentences(key, defaults)))
                    .build());
        }
        // Paths may hold "@" and "${", which picocli would expand.
        spec.interpolateVariables(false);
        line = new CommandLine(spec).setExpandAtFiles(false).setPosixClusteredShortOptionsAllowed(false);
    }

    Operation parse(String... words) {
        for (String word : words) {
            if (word.startsWith("--")) {
                type.key(word.substring(2).split("=", -1)[0]);
            }
        }
        Map<String, List<String>> given = new LinkedHashMap<>();
        try {
            for (OptionSpec option : line.parseArgs(words).matchedOptionsSet()) {
                given.put(option.longestName().substring(2), option.getValue());
            }
        } catch (CommandLine.UnmatchedArgumentException stray) {
            throw new BadInputException(
                    "\"" + stray.getUnmatched().get(0) + "\" belongs to no key. Write --key value, and put quotes round"
                            + " a path with spaces.",
                    stray);
        } catch (CommandLine.MissingParameterException bare) {
            throw new BadInputException(
                    ((OptionSpec) bare.getMissing().get(0)).longestName() + " needs a value after it.", bare);
        } catch (CommandLine.ParameterException other) {
            throw new BadInputException(other.getMessage() + ". See \"activestim help " + type.name() + "\".", other);
        }
        return type.with(given);
    }

    String help() {
        return line.setSeparator(" ").getUsageMessage(CommandLine.Help.Ansi.OFF);
    }

    private static String label(Key key) {
        return key.kind() == Kind.SWITCH
                ? "[false]"
                : KeyHelp.placeholder(key) + (key.kind() == Kind.PATHS ? "..." : "");
    }

    /** Picocli takes its texts for format strings. */
    private static String literal(String text) {
        return text.replace("%", "%%");
    }
}
