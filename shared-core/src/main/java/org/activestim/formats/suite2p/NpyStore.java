package org.activestim.formats.suite2p;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.activestim.formats.npy.NpyArray;
import org.activestim.formats.saved.PickleFile;
import org.activestim.formats.saved.SavedValue;
import org.activestim.task.BadInputException;

/** A folder of Suite2p's .npy files, whatever their letter case. */
final class NpyStore implements PlaneStore {
    /** Version 1 spreads over the first three what version 0 keeps in the last. The mean image in db is not registered. */
    private static final List<String> METADATA = Arrays.asList("reg_outputs", "db", "settings", "ops");

    private final Path folder;
    private final Map<String, Path> fileOfName = new TreeMap<>();

    NpyStore(Path folder) {
        this.folder = folder;
        for (Path file : Layout.children(folder)) {
            String name = Layout.nameOf(file);
            if (name.endsWith(".npy")) {
                fileOfName.putIfAbsent(name.substring(0, name.length() - ".npy".length()), file);
            }
        }
    }

    boolean hasResults() {
        return has(STAT) || has(F) || has(ISCELL);
    }

    boolean hasMetadata() {
        return METADATA.stream().anyMatch(this::has);
    }

    @Override
    public Path location() {
        return folder;
    }

    @Override
    public Path folder() {
        return folder;
    }

    @Override
    public String nameOf(String part) {
        return part + ".npy";
    }

    @Override
    public boolean has(String part) {
        return fileOfName.containsKey(part.toLowerCase(Locale.ROOT));
    }

    @Override
    public int[] shape(String part) {
        return NpyArray.open(file(part)).shape();
    }

    @Override
    public float[][] rows(String part, int[] chosen) {
        return NpyArray.open(file(part)).floatRows(chosen);
    }

    @Override
    public double[] vector(String part) {
        return NpyArray.open(file(part)).vector();
    }

    @Override
    public Optional<SavedValue> stat() {
        return has(STAT) ? Optional.of(PickleFile.read(file(STAT))) : Optional.empty();
    }

    @Override
    public List<SavedValue> metadata() {
        if (!hasResults() && !hasMetadata()) {
            return settingsUnderAnotherName();
        }
        List<SavedValue> dictionaries = new ArrayList<>();
        METADATA.stream().filter(this::has).forEach(name -> dictionaries.add(PickleFile.read(file(name))));
        return dictionaries;
    }

    /** Suite2p's window saves settings under any name. Empty unless the folder's only .npy file is such a one. */
    List<SavedValue> settingsUnderAnotherName() {
        if (fileOfName.size() != 1) {
            return Collections.emptyList();
        }
        try {
            SavedValue settings = PickleFile.read(fileOfName.values().iterator().next());
            return settings.field("fs").isPresent() ? Collections.singletonList(settings) : Collections.emptyList();
        } catch (BadInputException someOtherArray) {
            return Collections.emptyList();
        }
    }

    private Path file(String part) {
        return fileOfName.getOrDefault(part.toLowerCase(Locale.ROOT), folder.resolve(nameOf(part)));
    }
}
