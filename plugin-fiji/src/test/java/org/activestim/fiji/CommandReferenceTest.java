package org.activestim.fiji;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.activestim.fiji.bridge.Catalogue;
import org.activestim.fiji.bridge.Key;
import org.activestim.fiji.bridge.KeyHelp;
import org.activestim.fiji.bridge.Kind;
import org.activestim.fiji.bridge.OperationType;
import org.junit.jupiter.api.Test;

/** Holds the tables of docs/commands.md to the commands' annotations. With -Dupdate it rewrites them. */
class CommandReferenceTest {

    private static final String MARK = "<!-- The rest of this page is made from the commands' annotations. -->\n";

    @Test
    void theReferenceMatchesTheCode() throws IOException {
        Path page = Path.of(System.getProperty("activestim.root", ".."), "docs", "commands.md");
        String text = Files.readString(page);
        String expected = text.substring(0, text.indexOf(MARK)) + MARK + tables(Catalogue.all());
        if (System.getProperty("update") != null) {
            Files.writeString(page, expected);
        }
        assertThat(Files.readString(page).equals(expected))
                .as("docs/commands.md is up to date; the page gives the command that rewrites it")
                .isTrue();
    }

    /** A key that several commands share has its row under the first of them. */
    private static String tables(List<OperationType> types) {
        StringBuilder text = new StringBuilder(
                "\n## Commands\n\n| Command | In the menu and in macros | What it does |\n|---|---|---|\n");
        for (OperationType type : types) {
            text.append(row(
                    "[" + type.name() + "](#" + type.name().toLowerCase(Locale.ROOT) + ")",
                    "`" + type.menuLabel() + "`",
                    type.description() + (type.isHeadless() ? "" : " Fiji only.")));
        }
        Map<String, String> commandOfRow = new HashMap<>();
        for (OperationType type : types) {
            List<Key> own = new ArrayList<>();
            Map<String, StringJoiner> shared = new LinkedHashMap<>();
            for (Key key : type.keys()) {
                String first = commandOfRow.putIfAbsent(row(key, type), type.name());
                if (first == null) {
                    own.add(key);
                } else {
                    shared.computeIfAbsent(
                                    first,
                                    name -> new StringJoiner(", ", "- As in [" + name + "](#" + name + "): ", ".\n"))
                            .add("`" + key.name() + "`");
                }
            }
            text.append("\n### " + type.name() + "\n" + (shared.isEmpty() ? "" : "\n"));
            shared.values().forEach(text::append);
            text.append(table(own, type));
        }
        return text.toString();
    }

    private static String table(List<Key> keys, OperationType type) {
        return keys.isEmpty()
                ? ""
                : keys.stream()
                        .map(key -> row(key, type))
                        .collect(Collectors.joining(
                                "", "\n| Key | Takes | In the dialog | Meaning |\n|---|---|---|---|\n", ""));
    }

    private static String row(Key key, OperationType type) {
        return row(
                "`" + key.name() + "`",
                takes(key),
                key.label() + (key.isAdvanced() ? " (advanced)" : ""),
                KeyHelp.sentences(key, type.withDefaults()));
    }

    private static String takes(Key key) {
        return switch (key.kind()) {
            case SWITCH -> "switch";
            case WHOLE_NUMBER -> "whole number";
            default -> KeyHelp.placeholder(key).toLowerCase(Locale.ROOT) + (key.kind() == Kind.PATHS ? "s" : "");
        };
    }

    private static String row(String... cells) {
        StringBuilder row = new StringBuilder("|");
        for (String cell : cells) {
            row.append(' ')
                    .append(cell.replace("|", "\\|").replace("<", "&lt;"))
                    .append(" |");
        }
        return row.append('\n').toString();
    }
}
