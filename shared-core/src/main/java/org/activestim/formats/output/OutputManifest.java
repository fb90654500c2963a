package org.activestim.formats.output;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.activestim.formats.json.Json;
import org.activestim.formats.json.JsonFields;

/**
 * Which files of a folder we wrote, run by run, with their fingerprints, and which of them a later run read. Version 1
 * has only the names.
 */
final class OutputManifest {
    static final String FILE = ".activestim-files.json";
    private static final String FORMAT = "activestim-files";
    private static final int VERSION = 2;

    private final List<Set<String>> runs = new ArrayList<>();
    private final Set<String> inputs = new TreeSet<>();
    private final Set<String> read = new TreeSet<>();
    private final Map<String, String> fingerprints = new TreeMap<>();

    static OutputManifest of(Path folder) {
        OutputManifest ledger = new OutputManifest();
        if (Files.exists(folder.resolve(FILE))) {
            JsonFields saved = Json.readVersioned(folder.resolve(FILE), FORMAT, VERSION);
            saved.objects("runs").forEach(run -> ledger.runs.add(new TreeSet<>(run.texts("files"))));
            ledger.inputs.addAll(saved.texts("inputs"));
            if (saved.integer("version") > 1) {
                ledger.read.addAll(saved.texts("read"));
                JsonFields prints = saved.object("fingerprints");
                prints.raw().keySet().forEach(name -> ledger.fingerprints.put(name, prints.text(name)));
            }
        }
        return ledger;
    }

    boolean isResult(String name) {
        return runs.stream().anyMatch(run -> run.contains(name));
    }

    boolean isInput(String name) {
        return inputs.contains(name);
    }

    boolean wasRead(String name) {
        return read.contains(name);
    }

    String fingerprintOf(String name) {
        return fingerprints.getOrDefault(name, Fingerprint.NONE);
    }

    Set<String> names() {
        Set<String> names = new TreeSet<>(inputs);
        runs.forEach(names::addAll);
        return names;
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

    void record(Set<String> results, Set<String> newInputs, Map<String, String> fresh, Replacement replacement) {
        inputs.removeAll(replacement.leaving);
        for (Set<String> run : runs) {
            run.removeAll(replacement.leaving);
            run.removeAll(fresh.keySet());
        }
        runs.removeIf(Set::isEmpty);
        runs.add(new TreeSet<>(results));
        inputs.addAll(newInputs);
        read.addAll(replacement.read);
        // A file that was written again byte for byte is still the one that was read.
        read.removeIf(name -> fresh.containsKey(name) && !fresh.get(name).equals(fingerprintOf(name)));
        read.retainAll(names());
        fingerprints.putAll(fresh);
        fingerprints.keySet().retainAll(names());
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
        document.add("read", Json.array(read));
        document.add("fingerprints", Json.object(fingerprints));
        Json.write(file, document);
    }
}
