package org.activestim.workflow;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.activestim.recording.Verdict;
import org.activestim.task.BadInputException;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/** What {@link Inspect#examine} found, as far as it got. */
@Internal
public final class Inspection {
    final List<String> facts = new ArrayList<>();
    final List<String> warnings = new ArrayList<>();
    final List<LogPictures> pictures = new ArrayList<>();

    @Nullable
    Verdict verdict;

    @Nullable
    BadInputException refusal;

    Inspection() {}

    /** What was read, in a few lines. */
    public List<String> facts() {
        return Collections.unmodifiableList(facts);
    }

    public List<String> warnings() {
        return Collections.unmodifiableList(warnings);
    }

    /** One for each recording whose traces could be read beside a log, also if that log was refused. */
    public List<LogPictures> pictures() {
        return Collections.unmodifiableList(pictures);
    }

    /** How well the log fits the recording. Empty where the two were not compared, as after a refusal. */
    public Optional<Verdict> verdict() {
        return Optional.ofNullable(verdict);
    }

    /** Why a fit would refuse these inputs. */
    public Optional<BadInputException> refusal() {
        return Optional.ofNullable(refusal);
    }

    /** The facts and the warnings as text. It throws the refusal, if there is one. */
    public List<String> lines() {
        if (refusal != null) {
            throw refusal;
        }
        List<String> lines = new ArrayList<>(facts);
        lines.add("");
        lines.add(warnings.isEmpty() ? "Nothing looks wrong." : "What looks wrong:");
        warnings.forEach(warning -> lines.add("- " + warning));
        return lines;
    }
}
