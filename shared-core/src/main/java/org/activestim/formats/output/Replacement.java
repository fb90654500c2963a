package org.activestim.formats.output;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What becomes of the files that a run replaces. One is deleted only if we wrote it, it is as we wrote it, no run read
 * it and it can be made again. Any other is renamed to end in {@code .old}. The files of a subfolder, such as a
 * recording or an export, are of use only together, so they are kept together.
 */
final class Replacement {
    private static final Pattern RECORD = Pattern.compile("(?i).*(\\.journal|calibration[^/]*\\.json)");
    /** What makes a results folder one that other commands can read. */
    private static final Pattern FITTED = Pattern.compile("connectivity\\.npy|model\\.npz");

    private static final int MOST_NAMED = 4;

    private enum Reason {
        FOREIGN("was in the way and was not written by ActiveStim"),
        INPUT("was used as an input"),
        RECORD("is the record of an experiment"),
        CHANGED("was changed after ActiveStim wrote it"),
        UNKNOWN("may have been changed since an earlier version of ActiveStim wrote it");

        final String words;

        Reason(String words) {
            this.words = words;
        }
    }

    /** The names that this run read. */
    final Set<String> read = new TreeSet<>();
    /** The names that leave their places. */
    final Set<String> leaving = new TreeSet<>();

    private final Path folder;
    private final OutputManifest ledger;
    private final Map<String, String> newNameOfUnit = new TreeMap<>();
    private final Map<Reason, Set<String>> unitsByReason = new EnumMap<>(Reason.class);

    /**
     * @param fresh the fingerprint of each new file, by name
     * @param stale the files of the earlier runs that this one replaces
     */
    Replacement(
            Path folder, OutputManifest ledger, Map<String, String> fresh, Set<String> stale, Collection<Path> inputs) {
        this.folder = folder;
        this.ledger = ledger;
        inputs.forEach(input -> noteRead(real(input)));
        // A run that is given this very folder and fits nothing anew has read the fit that it would replace.
        if (inputs.stream().anyMatch(input -> real(input).equals(real(folder)))
                && stale.stream().anyMatch(name -> FITTED.matcher(name).matches() && !fresh.containsKey(name))) {
            read.addAll(stale);
        }
        for (String name : fresh.keySet()) {
            if (exists(folder.resolve(name))) {
                consider(name, fresh.get(name));
            }
        }
        for (String name : stale) {
            boolean stays = wasRead(name) || RECORD.matcher(name).matches() || !isInside(folder, name);
            if (!fresh.containsKey(name) && !stays) {
                consider(name, Fingerprint.NONE);
            }
        }
    }

    /** Where a file that is {@link #leaving} is kept; null when it may be deleted. */
    @Nullable
    Path keptAs(String name) {
        String unit = unitOf(name);
        String newName = newNameOfUnit.get(unit);
        return newName == null ? null : folder.resolve(newName + name.substring(unit.length()));
    }

    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        unitsByReason.forEach((reason, units) -> {
            List<String> kept = units.stream().map(newNameOfUnit::get).collect(Collectors.toList());
            List<String> others = kept.subList(1, Math.min(kept.size(), MOST_NAMED));
            warnings.add(folder.resolve(units.iterator().next()) + " " + reason.words + ", so it is kept as "
                    + kept.get(0) + "." + (others.isEmpty() ? "" : " Likewise " + String.join(", ", others))
                    + (kept.size() > MOST_NAMED ? " and " + (kept.size() - MOST_NAMED) + " more" : "")
                    + (others.isEmpty() ? "" : "."));
        });
        return warnings;
    }

    static boolean exists(Path file) {
        return Files.exists(file, LinkOption.NOFOLLOW_LINKS);
    }

    /** A folder that holds ours is no sign that anything in ours was read. */
    private void noteRead(Path input) {
        Path here = real(folder);
        if (input.startsWith(here) && !input.equals(here)) {
            String unit = here.relativize(input).getName(0).toString();
            ledger.names().stream()
                    .filter(name -> unitOf(name).equalsIgnoreCase(unit))
                    .forEach(read::add);
        }
    }

    private boolean wasRead(String name) {
        // An earlier fit of a simulated recording is no reason to keep that for ever.
        return read.contains(name) || (ledger.wasRead(name) && !ledger.isInput(name));
    }

    private void consider(String name, String replacement) {
        leaving.add(name);
        String present = Fingerprint.of(folder.resolve(name));
        Reason reason = Fingerprint.match(present, replacement) ? null : reasonToKeep(name, present);
        String unit = unitOf(name);
        if (reason != null && !newNameOfUnit.containsKey(unit)) {
            String newName = unit + ".old";
            for (int copy = 2; exists(folder.resolve(newName)); copy++) {
                newName = unit + ".old" + copy;
            }
            newNameOfUnit.put(unit, newName);
            unitsByReason.computeIfAbsent(reason, none -> new TreeSet<>()).add(unit);
        }
    }

    private @Nullable Reason reasonToKeep(String name, String present) {
        if (!ledger.isResult(name) && !ledger.isInput(name)) {
            return Reason.FOREIGN;
        }
        if (wasRead(name)) {
            return Reason.INPUT;
        }
        if (RECORD.matcher(name).matches()) {
            return Reason.RECORD;
        }
        String written = ledger.fingerprintOf(name);
        if (written.equals(Fingerprint.NONE)) {
            return present.startsWith("0:") ? null : Reason.UNKNOWN; // an empty file has nothing to lose
        }
        return Fingerprint.match(present, written) ? null : Reason.CHANGED;
    }

    /** The ledger is a file like any other, so what it names is trusted only inside the folder. */
    static boolean isInside(Path folder, String name) {
        try {
            Path file = folder.resolve(name);
            return Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)
                    && file.toRealPath().equals(folder.toRealPath().resolve(name))
                    && file.toRealPath().startsWith(folder.toRealPath());
        } catch (IOException | IllegalArgumentException e) {
            return false;
        }
    }

    private static String unitOf(String name) {
        return name.split("/", 2)[0];
    }

    /** Without links, and spelt as on the disk. */
    private static Path real(Path path) {
        try {
            return path.toRealPath();
        } catch (IOException absent) {
            return path.toAbsolutePath().normalize();
        }
    }
}
