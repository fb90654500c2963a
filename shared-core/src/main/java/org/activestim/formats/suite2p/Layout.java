package org.activestim.formats.suite2p;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.activestim.task.BadInputException;
import org.jspecify.annotations.Nullable;

/** The planes behind whatever the user picked: a plane, combined, the suite2p folder, a parent, or a file in one. */
final class Layout {
    private static final int LEVELS_SEARCHED = 3;
    private static final int MOST_FOLDERS_SEARCHED = 2000;
    private static final String COMBINED = "combined";

    /** By plane number. When {@code combined} itself was picked, these are its neighbours. */
    final SortedMap<Integer, PlaneStore> planes = new TreeMap<>();

    @Nullable
    PlaneStore combined;

    /** Whether the user asked for {@link #combined} rather than the folder around it. */
    boolean combinedWasPicked;

    final List<String> notes = new ArrayList<>();

    private Layout() {}

    static Layout of(Path picked) {
        if (!Files.exists(picked)) {
            throw BadInputException.in(picked, "there is no such folder. Check the path of the Suite2p folder.");
        }
        if (!Files.isDirectory(picked)) {
            if (nameOf(picked).endsWith(".mat")) {
                return single(new MatStore(picked));
            }
            if (!nameOf(picked).endsWith(".npy")) {
                throw BadInputException.in(picked, "is not from Suite2p. Choose the suite2p folder, or a Fall.mat.");
            }
            return of(parentOf(picked));
        }
        List<Path> level = Collections.singletonList(picked);
        for (int depth = 0; depth < LEVELS_SEARCHED; depth++) {
            List<Path> found = level.stream().filter(Layout::holdsResults).collect(Collectors.toList());
            if (found.size() > 1) {
                throw BadInputException.in(
                        picked,
                        "holds several Suite2p folders, such as " + picked.relativize(found.get(0)) + " and "
                                + picked.relativize(found.get(1)) + ". Choose one of them.");
            }
            if (found.size() == 1) {
                Path folder = found.get(0);
                Layout layout = around(folder);
                return layout.isEmpty() ? single(storeIn(folder).orElseGet(() -> new NpyStore(folder))) : layout;
            }
            level = level.stream()
                    .flatMap(folder -> children(folder).stream())
                    .filter(child -> Files.isDirectory(child) && Files.isReadable(child))
                    .limit(MOST_FOLDERS_SEARCHED)
                    .collect(Collectors.toList());
        }
        NpyStore settingsOnly = new NpyStore(picked);
        if (settingsOnly.hasMetadata()
                || !settingsOnly.settingsUnderAnotherName().isEmpty()) {
            return single(settingsOnly);
        }
        throw BadInputException.in(
                picked,
                "holds no Suite2p results (F.npy, stat.npy or Fall.mat). Choose the suite2p folder or one of its planes.");
    }

    private boolean isEmpty() {
        return planes.isEmpty() && combined == null;
    }

    private static boolean holdsResults(Path folder) {
        return hasResults(folder) || children(folder).stream().anyMatch(Layout::isPlaneWithFiles);
    }

    private static boolean hasResults(Path folder) {
        return new NpyStore(folder).hasResults() || fallMat(folder).isPresent();
    }

    private static boolean isPlaneWithFiles(Path child) {
        return (planeNumber(child) >= 0 || nameOf(child).equals(COMBINED))
                && Files.isDirectory(child)
                && (hasResults(child) || new NpyStore(child).hasMetadata());
    }

    private static Layout around(Path folder) {
        Layout layout = new Layout();
        for (Path child : children(folder)) {
            if (planeNumber(child) >= 0 && Files.isDirectory(child)) {
                layout.planes.put(planeNumber(child), storeIn(child).orElseGet(() -> new NpyStore(child)));
            } else if (isPlaneWithFiles(child)) {
                layout.combined = storeIn(child).orElse(null);
            }
        }
        return layout;
    }

    private static Layout single(PlaneStore store) {
        Path folder = store.folder().toAbsolutePath().normalize();
        if (nameOf(folder).equals(COMBINED)) {
            Layout layout = around(parentOf(folder));
            layout.combined = store;
            layout.combinedWasPicked = true;
            return layout;
        }
        Layout layout = new Layout();
        layout.planes.put(Math.max(planeNumber(folder), 0), store);
        if (planeNumber(folder) >= 0
                && children(parentOf(folder)).stream()
                                .filter(child -> planeNumber(child) >= 0)
                                .count()
                        > 1) {
            layout.notes.add("Only " + folder.getFileName()
                    + " is read, and ROI numbers count within it. For all planes," + " choose the folder above.");
        }
        return layout;
    }

    /** The .npy files win over a Fall.mat beside them, because Suite2p's window saves a user's edits there. */
    private static Optional<PlaneStore> storeIn(Path folder) {
        NpyStore store = new NpyStore(folder);
        if (!store.has(PlaneStore.F) && fallMat(folder).isPresent()) {
            return fallMat(folder).map(MatStore::new);
        }
        return store.hasResults() ? Optional.of(store) : Optional.empty();
    }

    private static Optional<Path> fallMat(Path folder) {
        return children(folder).stream()
                .filter(file -> nameOf(file).equals("fall.mat"))
                .findFirst();
    }

    private static int planeNumber(Path folder) {
        String name = nameOf(folder);
        return name.matches("plane\\d{1,4}") ? Integer.parseInt(name.substring("plane".length())) : -1;
    }

    /** Hidden files, such as the ._ copies that macOS leaves on shared drives, are passed over. */
    static List<Path> children(Path folder) {
        try (Stream<Path> children = Files.list(folder)) {
            return children.filter(child -> !nameOf(child).startsWith("."))
                    .sorted()
                    .collect(Collectors.toList());
        } catch (IOException | UncheckedIOException e) {
            throw new BadInputException(folder + ": cannot be listed. Check its permissions, and the drive.", e);
        }
    }

    /** In lower case. */
    static String nameOf(Path file) {
        return String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    }

    static Path parentOf(Path file) {
        Path parent = file.getParent() == null ? file.toAbsolutePath().getParent() : file.getParent();
        return parent == null ? file : parent;
    }
}
