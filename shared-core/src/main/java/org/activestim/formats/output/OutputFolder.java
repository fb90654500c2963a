package org.activestim.formats.output;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.activestim.formats.FileErrors;
import org.activestim.formats.text.TextFile;
import org.activestim.task.BadInputException;
import org.activestim.task.Internal;
import org.activestim.task.Progress;
import org.jspecify.annotations.Nullable;

/**
 * The {@code out} folder of one run. Files are written out of sight and appear together at {@link #commit}; closing
 * without it leaves the folder as it was.
 *
 * <p>With {@code overwrite}, an earlier run that wrote any file of the same name is replaced whole, so none of its
 * files goes stale beside the new ones. An input, a journal, a calibration, and a file that we did not write or that
 * was changed since, are never deleted: if they are in the way they are renamed.
 */
public final class OutputFolder implements AutoCloseable {
    /** Exists only while files are being swapped, so it is found only after a kill in that instant. */
    private static final String INCOMPLETE = "INCOMPLETE-RESULTS.txt";

    private final Path folder;
    private final boolean overwrite;
    private final List<String> mainFiles;
    private final boolean created;
    private final Staging staging;
    private final List<Path> inputNames = new ArrayList<>();
    private final List<Path> protectedPaths = new ArrayList<>();
    private boolean safeToClean = true;

    private OutputFolder(Path folder, boolean overwrite, List<String> mainFiles) throws IOException {
        this.folder = folder;
        this.overwrite = overwrite;
        this.mainFiles = mainFiles;
        created = !Files.exists(folder);
        if (created) {
            Files.createDirectories(folder);
        }
        staging = new Staging(folder);
    }

    /**
     * Call this before the work, so that a refusal costs no time. It checks that the folder can be written to, and that
     * no other program holds a file that is to be replaced.
     *
     * @param mainFiles names that the run is sure to write. They are checked now and appear last, in this order
     */
    public static OutputFolder open(Path folder, boolean overwrite, String... mainFiles) {
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw BadInputException.in(folder, "is a file, but out must be a folder. Choose another name.");
        }
        OutputManifest ledger = OutputManifest.of(folder);
        for (String name : mainFiles) {
            requireFree(folder, name, overwrite);
        }
        Set<String> replaced = overwrite ? ledger.supersededBy(Arrays.asList(mainFiles)) : new TreeSet<>();
        replaced.addAll(Arrays.asList(mainFiles));
        replaced.add(OutputManifest.FILE);
        replaced.stream()
                .filter(name -> Replacement.isInside(folder, name))
                .forEach(name -> ReversibleRenames.requireMovable(folder.resolve(name)));
        try {
            return new OutputFolder(folder, overwrite, Arrays.asList(mainFiles));
        } catch (IOException e) {
            throw FileErrors.writing(folder, e);
        }
    }

    /** Where the files will be once committed. */
    public Path folder() {
        return folder;
    }

    /** Where to write the result of this name, such as "report.html" or "figures/map.png". Close it before commit. */
    public Path file(String name) {
        Path staged = staging.fresh.resolve(name).normalize();
        if (!staged.startsWith(staging.fresh.normalize())) {
            throw new IllegalArgumentException(name + " is outside the output folder");
        }
        FileErrors.write(
                folder.resolve(name),
                () -> Files.createDirectories(staged.toAbsolutePath().getParent()));
        return staged;
    }

    /**
     * Like {@link #file}, for a file or folder that later runs read, such as a simulated recording. Overwriting results
     * leaves it alone, and it never takes the place of anything but an earlier one of its kind.
     */
    public Path inputFile(String name) {
        Path staged = file(name);
        if (Files.isRegularFile(folder.resolve(name))) {
            requireOurs(name, OutputManifest.of(folder));
            requireFree(folder, name, overwrite);
        }
        inputNames.add(staged);
        return staged;
    }

    /** Keeps a file or folder that this run reads from being deleted. */
    public OutputFolder protect(Path input) {
        protectedPaths.add(input);
        return this;
    }

    /** The same for several, of which any may be absent. */
    @Internal
    public void protectAll(@Nullable Path... inputs) {
        Stream.of(inputs).filter(Objects::nonNull).forEach(this::protect);
    }

    /** Puts every file in its place, or none, and warns of each earlier file that was kept under another name. */
    public void commit(Progress progress) {
        OutputManifest ledger = OutputManifest.of(folder);
        List<String> names = stagedNames();
        Set<String> inputs = new TreeSet<>();
        Set<String> results = new TreeSet<>();
        Map<String, String> fresh = new TreeMap<>();
        for (String name : names) {
            boolean input =
                    inputNames.stream().anyMatch(staging.fresh.resolve(name).normalize()::startsWith);
            (input ? inputs : results).add(name);
            if (input) {
                requireOurs(name, ledger);
            }
            requireFree(folder, name, overwrite);
            fresh.put(name, Fingerprint.of(staging.fresh.resolve(name)));
        }
        Set<String> stale = new TreeSet<>();
        if (overwrite) {
            stale.addAll(ledger.supersededBy(results));
            inputNames.forEach(input -> stale.addAll(ledger.inputsUnder(nameOf(input) + "/")));
        }
        Replacement replacement = new Replacement(folder, ledger, fresh, stale, protectedPaths);
        ledger.record(results, inputs, fresh, replacement);
        ledger.save(staging.fresh.resolve(OutputManifest.FILE));
        names.add(0, OutputManifest.FILE);
        swap(names, replacement);
        replacement.warnings().forEach(progress::warn);
    }

    @Override
    public void close() {
        if (safeToClean) {
            staging.remove();
        }
        if (created) {
            folder.toFile().delete(); // succeeds only if nothing was committed
        }
    }

    private void swap(List<String> names, Replacement replacement) {
        Path marker = folder.resolve(INCOMPLETE);
        boolean wasIncomplete = Files.exists(marker);
        TextFile.write(marker, "ActiveStim was stopped while it saved these results. Run it again.\n");
        ReversibleRenames moves = new ReversibleRenames();
        try {
            // The main files go first and come last, so that a mixture never looks whole.
            replacement.leaving.stream()
                    .sorted(Comparator.comparingInt(name -> -mainFiles.indexOf(name)))
                    .forEach(name -> displace(name, replacement.keptAs(name), moves));
            displace(OutputManifest.FILE, null, moves);
            names.forEach(name -> moves.move(staging.fresh.resolve(name), folder.resolve(name), folder.resolve(name)));
        } catch (BadInputException e) {
            safeToClean = moves.undo();
            if (safeToClean && !wasIncomplete) {
                marker.toFile().delete();
            }
            throw e;
        }
        marker.toFile().delete();
        // Deleting a subfolder succeeds only if it is now empty.
        replacement.leaving.stream()
                .filter(name -> name.contains("/"))
                .map(name -> name.substring(0, name.lastIndexOf('/')))
                .distinct()
                .forEach(subfolder -> folder.resolve(subfolder).toFile().delete());
    }

    private void displace(String name, @Nullable Path keptAs, ReversibleRenames moves) {
        Path present = folder.resolve(name);
        if (Replacement.exists(present)) {
            moves.move(present, keptAs == null ? staging.displaced.resolve(name) : keptAs, present);
        }
    }

    /** In the order in which they should appear, and safely on the disk. */
    private List<String> stagedNames() {
        List<String> names = new ArrayList<>();
        try (Stream<Path> files = Files.walk(staging.fresh)) {
            for (Path file : files.filter(Files::isRegularFile).sorted().collect(Collectors.toList())) {
                ReversibleRenames.patiently(() -> {
                    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
                        channel.force(false);
                    }
                });
                names.add(nameOf(file));
            }
        } catch (IOException e) {
            throw FileErrors.writing(folder, e);
        }
        names.remove(OutputManifest.FILE);
        names.sort(Comparator.comparingInt(mainFiles::indexOf));
        return names;
    }

    private String nameOf(Path staged) {
        return staging.fresh
                .normalize()
                .relativize(staged.normalize())
                .toString()
                .replace('\\', '/');
    }

    private void requireOurs(String name, OutputManifest ledger) {
        if (Replacement.exists(folder.resolve(name)) && !ledger.isInput(name) && !ledger.isResult(name)) {
            throw BadInputException.in(
                    folder.resolve(name), "was not made by ActiveStim and is in the way. Choose another out folder.");
        }
    }

    private static void requireFree(Path folder, String name, boolean overwrite) {
        if (!overwrite && Replacement.exists(folder.resolve(name))) {
            throw BadInputException.in(
                    folder,
                    "already holds " + name + ". Choose another out folder, or set overwrite to replace the earlier"
                            + " results.");
        }
    }
}
