package org.activestim.formats.output;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.activestim.formats.json.Json;
import org.activestim.formats.json.JsonFields;

/** Which files of a folder we wrote, run by run. Nothing else there is ever deleted. */
final class Ledger {
    static final String FILE = ".activestim-files.json";
    private static final String FORMAT = "activestim-files";
    private static final int VERSION = 1;

    private final List<Set<String>> runs = new ArrayList<>();
    private final Set<String> inputs = new TreeSet<>();

    static Ledger of(Path folder) {
        Ledger ledger = new Ledger();
        if (Files.exists(folder.resolve(FILE))) {
            JsonFields saved = Json.readVersioned(folder.resolve(FILE), FORMAT, VERSION);
            saved.objects("runs").forEach(run -> ledger.runs.add(new TreeSet<>(run.texts("files"))));
            ledger.inputs.addAll(saved.texts("inputs"));
        }
        return ledger;
    }

    boolean isResult(String name) {
        return runs.stream().anyMatch(run -> run.contains(name));
    }

    boolean isInput(String name) {
        return inputs.contains(name);
    }

    /** Every file of the earlier runs that wrote any of {@code names}: half a run's results would mislead. */
    Set<String> supersededBy(Collection<String> names) {
        Set<String> superseded = new TreeSet<>();
        runs.stream().filter(run -> !Collections.disjoint(run, names)).forEach(superseded::addAll);
        return superseded;
    }

    Set<String> inputsUnder(String prefix) {
        return inputs.stream().filter(name -> name.startsWith(prefix)).collect(Collectors.toSet());
    }

    void record(Set<String> results, Set<String> newInputs, Set<String> removed) {
        inputs.removeAll(removed);
        runs.removeIf(run -> !Collections.disjoint(run, results));
        runs.add(new TreeSet<>(results));
        inputs.addAll(newInputs);
    }

    void save(Path file) {
        JsonObject document = Json.versioned(FORMAT, VERSION);
        JsonArray list = new JsonArray();
        for (Set<String> run : runs) {
            JsonObject entry = new JsonObject();
            entry.add("files", Json.array(run));
            list.add(entry);
        }
        document.add("runs", list);
        document.add("inputs", Json.array(inputs));
        Json.write(file, document);
    }
}
