package org.activestim.workflow.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Verdict;
import org.activestim.report.Numbers;
import org.jspecify.annotations.Nullable;

/** The next trials, and what they are expected to teach. */
public final class Block {
    final Request request;
    final Outlook outlook;
    final @Nullable Verdict verdict;
    private final List<Stimulus> groups;

    Block(Request request, List<Stimulus> groups, Outlook outlook, @Nullable Verdict verdict) {
        this.request = request;
        this.groups = Collections.unmodifiableList(groups);
        this.outlook = outlook;
        this.verdict = verdict;
    }

    /** One for each new trial, in the order in which they must be given for the rest to hold. */
    public List<Stimulus> groups() {
        return groups;
    }

    /** A few sentences for the user. */
    public List<String> describe() {
        List<String> lines = new ArrayList<>();
        lines.add(String.format(
                Locale.ROOT,
                "Chose %s trials of up to %d targets with the %s policy, after %s trials so far.",
                Numbers.count(groups.size()),
                request.limits.groupSize(),
                request.settings.policy.key(),
                Numbers.count(request.soFar.count())));
        if (outlook.hasForecast()) {
            StringBuilder forecast =
                    new StringBuilder("Expected error: " + Numbers.brief(outlook.expectedErrors[0]) + " now");
            for (int point = 1; point < outlook.moreTrials.length; point++) {
                forecast.append(", ")
                        .append(Numbers.brief(outlook.expectedErrors[point]))
                        .append(" after ")
                        .append(Numbers.count(outlook.moreTrials[point]))
                        .append(point == 1 ? " more trials" : "");
            }
            lines.add(forecast + ".");
        }
        if (verdict != null) {
            if (verdict.level() == Verdict.Level.REJECT) {
                lines.add(
                        "There is no forecast, since the trials so far were rejected. These groups rest on them too.");
            }
            lines.add(verdict.toString());
        }
        return lines;
    }

    /** For each cell, the number of new trials that target it. */
    double[] uses() {
        return Arrays.stream(Stimulus.usesOfEachCell(groups, request.soFar.cellCount()))
                .asDoubleStream()
                .toArray();
    }
}
