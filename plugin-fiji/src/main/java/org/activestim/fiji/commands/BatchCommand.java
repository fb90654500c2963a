package org.activestim.fiji.commands;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.activestim.fiji.bridge.Failures;
import org.activestim.fiji.bridge.Host;
import org.activestim.fiji.bridge.Operation;
import org.activestim.fiji.bridge.OperationType;
import org.activestim.fiji.bridge.WithoutKeys;
import org.activestim.formats.output.OutputFolder;
import org.activestim.formats.text.CsvWriter;
import org.activestim.recording.Verdict;
import org.activestim.results.FitResult;
import org.activestim.results.ResultFolder;
import org.activestim.task.BadInputException;
import org.activestim.workflow.ExperimentFolder;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** A fit of every experiment in a folder. One that cannot be fitted costs a row of the table, not the rest. */
@Plugin(
        type = Command.class,
        name = "batch",
        label = "Fit Batch",
        description = "Fit every experiment in a folder, and end with a table of outcomes and verdicts.",
        headless = true)
@WithoutKeys({
    "suite2p",
    "stimlog",
    "trials",
    "journal",
    "onsets",
    "trigger",
    "frameclock",
    "omitrois",
    "omittrials",
    "out",
    "overwrite"
})
public final class BatchCommand extends FitCommand {
    private static final String TABLE = "outcomes.csv";
    private static final List<String> COLUMNS =
            Arrays.asList("experiment", "outcome", "verdict", "connections", "reason");
    private static final String FAILED = "failed";

    @Parameter(
            label = "Folder of experiments",
            description =
                    "Each subfolder with a recording and its log is fitted into its own fit folder. outcomes.csv goes here.",
            style = FOLDER)
    private File folder;

    @Parameter(
            label = "Fit finished experiments again",
            description = "Replace the fits that are already there, which are otherwise only listed.",
            persist = false)
    private boolean refit;

    @Override
    protected void execute(Host host) {
        File[] subfolders =
                folder.listFiles(file -> file.isDirectory() && !file.getName().startsWith("."));
        if (subfolders == null || subfolders.length == 0) {
            throw BadInputException.in(
                    folder.toPath(), "has no subfolders. Choose the folder that holds one for each experiment.");
        }
        Arrays.sort(subfolders);
        List<Object[]> rows = new ArrayList<>();
        try (OutputFolder out = OutputFolder.open(folder.toPath(), true, TABLE)) {
            for (File experiment : subfolders) {
                Object[] row =
                        outcomeOf(experiment, new Part(host, experiment.getName(), rows.size(), subfolders.length));
                host.print(row[0] + ": " + row[1] + (row[2].equals("") ? ". " : ", " + row[2] + ". ") + row[4]);
                rows.add(row);
            }
            try (CsvWriter table = new CsvWriter(out.file(TABLE), COLUMNS.toArray(new String[0]))) {
                rows.forEach(table::row);
            }
            out.commit(host);
        }
        Path table = folder.toPath().resolve(TABLE);
        host.print("Outcomes: " + table);
        host.showTable("Outcomes", folder.toPath(), COLUMNS, rows);
        long failed = rows.stream().filter(row -> row[1].equals(FAILED)).count();
        if (failed > 0) {
            host.endWithFailures(
                    failed + " of " + rows.size() + " experiments could not be fitted. " + table + " says why.");
        }
    }

    private Object[] outcomeOf(File experiment, Host host) {
        Path results = experiment.toPath().resolve(ExperimentFolder.FIT);
        String name = experiment.getName();
        try {
            boolean kept = !refit && ExperimentFolder.isFit(results);
            if (!kept) {
                ExperimentFolder found = ExperimentFolder.at(experiment.toPath());
                if (!Files.isSameFile(found.folder(), experiment.toPath())
                        || Stream.of(found.recordings(), found.logs(), found.journals())
                                .allMatch(List::isEmpty)) {
                    return new Object[] {name, "skipped", "", "", "It is no experiment's folder."};
                }
                fitOf(found, results).run(host);
            }
            FitResult fit = ResultFolder.open(results);
            return new Object[] {
                name,
                kept ? "fitted earlier" : "fitted",
                fit.verdict().map(verdict -> verdict.level().word()).orElse(""),
                fit.hasUsableList() ? fit.connections().size() : "",
                fit.verdict().map(Verdict::warning).orElse("")
            };
        } catch (IOException | RuntimeException | OutOfMemoryError failure) {
            if (Failures.isCancellation(failure)) {
                throw new CancellationException();
            }
            return new Object[] {
                name,
                FAILED,
                "",
                "",
                Failures.advice(failure)
                        .map(advice ->
                                advice.replace(folder.toPath().toAbsolutePath().normalize() + File.separator, ""))
                        .orElse("A fault in ActiveStim, not in your data. Please report it: " + failure)
            };
        }
    }

    /** With this command's own keys. */
    private Operation fitOf(ExperimentFolder found, Path results) {
        OperationType fit = new OperationType(FitCommand.class);
        Map<String, List<String>> keys = new HashMap<>();
        fit.keys().forEach(key -> keys.put(key.name(), key.textsIn(this)));
        keys.values().removeIf(List::isEmpty);
        found.inputs().forEach((key, path) -> keys.put(key, Collections.singletonList(path.toString())));
        keys.put("out", Collections.singletonList(results.toString()));
        keys.put("overwrite", Collections.singletonList("true"));
        return fit.with(keys);
    }

    /** One experiment's share of the progress. Its warnings carry its name, and it opens no windows. */
    private static final class Part implements Host {
        private final Host whole;
        private final String name;
        private final int done;
        private final int count;

        Part(Host whole, String name, int done, int count) {
            this.whole = whole;
            this.name = name;
            this.done = done;
            this.count = count;
        }

        @Override
        public void step(String activity, double fractionDone) {
            whole.step("Fitting " + name, (double) done / count);
        }

        @Override
        public void warn(String plainWords) {
            whole.warn(name + ": " + plainWords);
        }

        @Override
        public void print(String text) {}
    }
}
