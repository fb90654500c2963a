package org.activestim.workflow;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.activestim.formats.stimlog.LogFile;
import org.activestim.results.ResultFolder;
import org.activestim.task.BadInputException;
import org.activestim.task.Internal;

/** What the folder of one experiment holds: a recording and the files that could be its log, or a journal, or a fit. */
@Internal
public final class ExperimentFolder {
    /** Where a fit goes within the experiment's folder, unless the user says otherwise. */
    public static final String FIT = "fit";

    private static final int LEVELS_SEARCHED = 3;
    private static final int MOST_LOGS_TRIED = 60;
    /** Larger tables are recorded signals, and take long to refuse. */
    private static final long MOST_LOG_BYTES = 30_000_000;

    private static final Pattern PART_OF_SUITE2P = Pattern.compile("(?i)suite2p|plane\\d+|combined");
    private static final Pattern LOG_NAME = Pattern.compile("(?i).*\\.(csv|tsv|txt|xlsx|xlsm|xml)(\\.gz)?");

    private final Path folder;
    private final List<Path> recordings = new ArrayList<>();
    private final List<Path> logs = new ArrayList<>();
    private final List<Path> journals = new ArrayList<>();

    private ExperimentFolder(Path folder) {
        this.folder = folder;
    }

    /** From the folder, or from a file or Suite2p folder in it. A log that is picked itself is the log. */
    public static ExperimentFolder at(Path picked) {
        Path given = picked.toAbsolutePath().normalize();
        if (!Files.exists(given)) {
            throw BadInputException.in(picked, "does not exist. Choose the folder of an experiment.");
        }
        Path folder = given;
        for (Path above = folder.getParent(); above != null; above = folder.getParent()) {
            boolean ownFit = nameOf(folder).equals(FIT) && isFit(folder) && Files.isDirectory(above.resolve("suite2p"));
            if (!Files.isRegularFile(folder)
                    && !ownFit
                    && !PART_OF_SUITE2P.matcher(nameOf(folder)).matches()) {
                break;
            }
            folder = above;
        }
        ExperimentFolder found = new ExperimentFolder(folder);
        found.search();
        if (LOG_NAME.matcher(nameOf(given)).matches() && !found.logs.contains(given) && readsAsLog(given)) {
            found.logs.add(given);
        }
        for (List<Path> kind : Arrays.asList(found.recordings, found.logs, found.journals)) {
            if (kind.contains(given)) {
                kind.retainAll(Collections.singleton(given));
            }
        }
        return found;
    }

    public static boolean isFit(Path folder) {
        return Files.isRegularFile(folder.resolve(ResultFolder.CONNECTIVITY))
                && Files.isRegularFile(folder.resolve(ResultFolder.SUMMARY));
    }

    public Path folder() {
        return folder;
    }

    /** Suite2p folders, NWB files and the like. */
    public List<Path> recordings() {
        return Collections.unmodifiableList(recordings);
    }

    /** The files that read as a log. Where one of them is called stimlog, it is the only one. */
    public List<Path> logs() {
        return Collections.unmodifiableList(logs);
    }

    public List<Path> journals() {
        return Collections.unmodifiableList(journals);
    }

    /** The keys of a fit that name its input. It refuses to guess where there are none, or several to choose from. */
    public Map<String, Path> inputs() {
        if (logs.isEmpty() && !journals.isEmpty()) {
            return Collections.singletonMap("journal", theOnly(journals, "journal"));
        }
        Map<String, Path> keys = new LinkedHashMap<>();
        keys.put("suite2p", theOnly(recordings, "recording"));
        keys.put("stimlog", theOnly(logs, "stimulation log"));
        return keys;
    }

    private Path theOnly(List<Path> found, String what) {
        if (found.size() == 1) {
            return found.get(0);
        }
        String names = found.stream()
                .limit(5)
                .map(path -> folder.relativize(path).toString())
                .collect(Collectors.joining(", "));
        throw BadInputException.in(
                folder,
                found.isEmpty()
                        ? "holds no " + what + " that can be read. Put it there, or fit this experiment by itself."
                        : "holds " + found.size() + " of which each could be the " + what + ", such as " + names
                                + ". Fit this experiment by itself, and choose.");
    }

    private void search() {
        List<Path> files = new ArrayList<>();
        gather(folder, LEVELS_SEARCHED, files);
        files.stream().filter(file -> nameOf(file).endsWith(".journal")).forEach(journals::add);
        if (recordings.isEmpty()) {
            files.stream()
                    .filter(file -> nameOf(file).matches("(?i).*\\.(nwb|hdf5)|fall.*\\.mat"))
                    .forEach(recordings::add);
        }
        List<Path> tables = files.stream()
                .filter(file -> LOG_NAME.matcher(nameOf(file)).matches()
                        && file.toFile().length() < MOST_LOG_BYTES)
                .collect(Collectors.toList());
        // Even if it is faulty: its refusal says more than that no log was found.
        tables.stream()
                .filter(file -> nameOf(file).matches("(?i)stimlog\\.\\w+"))
                .forEach(logs::add);
        if (logs.isEmpty()) {
            Stream.concat(
                            tables.stream().limit(MOST_LOGS_TRIED),
                            recordings.stream().filter(file -> nameOf(file).endsWith(".nwb")))
                    .filter(ExperimentFolder::readsAsLog)
                    .forEach(logs::add);
        }
    }

    private void gather(Path within, int levels, List<Path> files) {
        File[] listed = within.toFile().listFiles((parent, name) -> !name.startsWith("."));
        List<Path> children = Arrays.stream(listed == null ? new File[0] : listed)
                .map(File::toPath)
                .sorted()
                .collect(Collectors.toList());
        if (children.stream().anyMatch(child -> nameOf(child).matches("plane\\d+|F\\.npy|stat\\.npy"))) {
            recordings.add(within);
        }
        for (Path child : children) {
            if (Files.isRegularFile(child)) {
                files.add(child);
            } else if (levels > 1 && !nameOf(child).matches("plane\\d+|combined") && !holdsOnlyResults(child)) {
                gather(child, levels - 1, files);
            }
        }
    }

    /** The groups of a design would pass for a log. */
    private static boolean holdsOnlyResults(Path folder) {
        return Files.exists(folder.resolve(".activestim-files.json")) && !Files.isDirectory(folder.resolve("suite2p"));
    }

    private static boolean readsAsLog(Path file) {
        try {
            LogFile.open(file);
            return true;
        } catch (BadInputException somethingElse) {
            return false;
        }
    }

    private static String nameOf(Path path) {
        return String.valueOf(path.getFileName());
    }
}
