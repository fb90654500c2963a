package org.activestim.workflow.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Verdict;
import org.activestim.report.Numbers;
import org.jspecify.annotations.Nullable;

/** The next trials, and what they are expected to teach. */
public final class Block {
    final Request request;
    final BlockForecast forecast;
    final @Nullable Verdict verdict;
    private final List<Stimulus> groups;

    Block(Request request, List<Stimulus> groups, BlockForecast forecast, @Nullable Verdict verdict) {
        this.request = request;
        this.groups = Collections.unmodifiableList(groups);
        this.forecast = forecast;
        this.verdict = verdict;
    }

    /** One for each new trial, in the order in which they must be given for the rest to hold. */
    public List<Stimulus> groups() {
        return groups;
    }

    /** A few sentences for the user. */
    public List<String> describe() {
        List<String> lines = new ArrayList<>();
        long blanks = groups.stream().filter(Stimulus::isBlank).count();
        lines.add(String.format(
                Locale.ROOT,
                "Chose %s trials of up to %d targets with the %s policy, after %s trials so far.%s",
                Numbers.count(groups.size()),
                request.limits.groupSize(),
                request.settings.policy.key(),
                Numbers.count(request.soFar.count()),
                blanks == 0
                        ? ""
                        : " Give the blank ones too (" + Numbers.count(blanks) + "): they measure the baseline."));
        if (request.soFar.count() == 0 && request.list == GroupList.NONE) {
            lines.add(screening());
        }
        if (forecast.firingCells > 0) {
            lines.add(Numbers.count(forecast.firingCells) + " of the " + Numbers.count(forecast.testedCells)
                    + " cells tested so far clearly fire, by the whole fit.");
        }
        if (forecast.connections.length > 0) {
            lines.add(course(
                    "Expected connections: ",
                    forecast::connectionsAt,
                    point -> forecast.minutesAt(point)
                            .map(minutes -> " (" + minutes + " min)")
                            .orElse("")));
        }
        if (forecast.exists()) {
            lines.add(course("Expected error: ", point -> Numbers.brief(forecast.expectedErrors[point]), point -> ""));
        }
        if (forecast.groupSize != null) {
            lines.add(forecast.groupSize.describe());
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

    private String course(String opening, IntFunction<String> value, IntFunction<String> duration) {
        return IntStream.range(1, forecast.moreTrials.length)
                .mapToObj(point -> ", " + value.apply(point) + " after " + Numbers.count(forecast.moreTrials[point])
                        + (point == 1 ? " more trials" : "") + duration.apply(point))
                .collect(Collectors.joining("", opening + value.apply(0) + " now", "."));
    }

    /** Where in a first block every cell has been tried often enough to show whether it fires. */
    private String screening() {
        int wanted = request.screeningTrials();
        return wanted <= groups.size()
                ? "The first " + Numbers.count(wanted)
                        + " trials are enough to find which cells fire. Designing again after them spares the others."
                : "Finding which cells fire takes about " + Numbers.count(wanted)
                        + " trials. Design again after this block, and it goes on from there.";
    }

    /** For each cell, the number of new trials that target it. */
    double[] uses() {
        return Arrays.stream(Stimulus.usesOfEachCell(groups, request.soFar.cellCount()))
                .asDoubleStream()
                .toArray();
    }
}
