package org.activestim.fiji.workbench;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.activestim.fiji.bridge.Catalogue;
import org.activestim.fiji.imagej.Answers;
import org.activestim.task.BadInputException;
import org.activestim.workflow.ExperimentFolder;
import org.jspecify.annotations.Nullable;

/** An experiment as its folder was found: the keys that would fit it, and any earlier fit. */
final class OpenedFolder {
    final ExperimentFolder found;
    final Answers keys;
    final @Nullable FinishedFit earlier;
    /** Why an earlier fit could not be opened. */
    final List<String> warnings = new ArrayList<>();

    /** {@code remembered} are the keys that this folder last had in the workbench, if any. */
    OpenedFolder(Path picked, Optional<Answers> remembered) {
        found = ExperimentFolder.at(picked);
        Path folder = found.folder();
        // What a run of the closed loop wrote beside its journal is never replaced.
        boolean onlyResults =
                found.recordings().isEmpty() && found.journals().isEmpty() && ExperimentFolder.isFit(folder);
        Path out = remembered
                .filter(last -> !last.text("out").isEmpty())
                .map(last -> last.path("out"))
                .orElse(onlyResults ? folder : folder.resolve(ExperimentFolder.FIT));
        FinishedFit saved = reopen(out);
        Answers start =
                saved == null ? Answers.defaults(Catalogue.named("fit")).with("out", out.toString()) : saved.keys;
        keys = remembered.orElseGet(() -> withInputs(start, picked));
        earlier = saved == null ? null : saved.recognisingInputsOf(keys);
    }

    private @Nullable FinishedFit reopen(Path out) {
        try {
            return ExperimentFolder.isFit(out) ? new FinishedFit(out) : null;
        } catch (BadInputException damaged) {
            warnings.add("The earlier fit could not be opened. " + damaged.getMessage());
            return null;
        }
    }

    private Answers withInputs(Answers start, Path picked) {
        if (!start.text("trials").isEmpty()) {
            return start;
        }
        if (!start.text("journal").isEmpty()
                || (found.logs().isEmpty() && !found.journals().isEmpty())) {
            return withInput(start, "journal", found.journals(), picked);
        }
        return withInput(withInput(start, "suite2p", found.recordings(), picked), "stimlog", found.logs(), picked);
    }

    /** An earlier fit's input stands while it is in this folder. One outside may belong to the folder that this was copied from. */
    private Answers withInput(Answers start, String key, List<Path> candidates, Path picked) {
        boolean stands = (start.text(key) + File.separator).startsWith(found.folder() + File.separator)
                && !candidates.contains(picked.toAbsolutePath().normalize());
        return stands || candidates.size() != 1 ? start : start.withPaths(key, candidates);
    }
}
