package org.activestim.report;

import java.util.Arrays;
import java.util.List;
import org.activestim.estimate.Connectivity;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.loop.decide.ErrorCourse;
import org.activestim.loop.journal.ServedTally;
import org.activestim.recording.Segmentation;
import org.activestim.results.FitResult;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/** The page of a run that is being served. It keeps fetching itself. */
@Internal
public final class LiveReport {
    /** A direct response this many standard deviations above zero is taken as firing. */
    private static final double SURE_SCORE = 3;

    private final Page page;
    private final Segmentation cells;
    private final ServedTally tally;
    private boolean fitted;

    public LiveReport(String folder, Segmentation cells, ServedTally tally, List<String> warnings) {
        this.cells = cells;
        this.tally = tally;
        page = new Page("Live run", folder).warnings(warnings).headline(Numbers.count(tally.trials), "trials given");
    }

    /** The cells that surely respond to their own stimulation. */
    public static int[] firingCells(Connectivity fit) {
        Matrix effects = fit.effects();
        return fit.uncertainty()
                .map(sd -> Indices.where(
                        effects.rows(), cell -> effects.get(cell, cell) > SURE_SCORE * sd.get(cell, cell)))
                .orElse(new int[0]);
    }

    public void fit(FitResult fit, int trialCount, ErrorCourse course) {
        fitted = true;
        int[] firing = firingCells(fit.connectivity());
        double[] direct = fit.connectivity().effects().diagonal();
        page.headline(firing.length + " of " + direct.length, "cells fire when aimed at")
                .headline(Numbers.count(fit.connections().size()), "connections so far")
                .headline(Numbers.percent(course.errors[course.errors.length - 1]), "expected error");
        page.section("Who fires, and who drives whom")
                .text("From a running fit of " + Numbers.count(trialCount) + " trials. The controls and the verdict"
                        + " come with the final fit.")
                .show(
                        new FieldMap(
                                        "Response to its own stimulation",
                                        cells.cells(),
                                        cells.field(),
                                        direct,
                                        largest(direct))
                                .effects(cell -> Arrays.binarySearch(firing, cell) >= 0)
                                .unit(FitReport.unit(fit))
                                .caption("Faded: not yet seen to fire."),
                        HeatMap.of("Connectivity", fit)
                                .caption(
                                        "Red is excitation and blue is suppression. Pairs that are not listed are faded."));
        page.section("When to stop")
                .show(new Chart("Expected error", "Trials", "Error (% of the coupling)")
                        .line("So far", course.trials, percent(course.errors))
                        .reference("Forecast", course.forecastTrials, percent(course.forecastErrors))
                        .caption("By the model's own account. The forecast repeats the groups so far."));
    }

    /** {@code uses} is the number of given trials in which each cell was a target; its dose may be unknown. */
    public String html(double[] uses, double @Nullable [] millijoules) {
        if (!fitted) {
            page.section("No fit yet").text("The first fit comes once ten trials and their frames have arrived.");
        }
        page.section("The rig")
                .text("The rig's script fires, so ActiveStim's limits only advise. This page cannot stop the laser.")
                .show(
                        millijoules == null
                                ? new FieldMap("Trials as a target", cells.cells(), cells.field(), uses, largest(uses))
                                        .unit("Trials")
                                : new FieldMap(
                                                "Dose by cell",
                                                cells.cells(),
                                                cells.field(),
                                                millijoules,
                                                largest(millijoules))
                                        .unit("mJ"),
                        new Table("What has arrived")
                                .row("Groups given", Numbers.count(tally.trials))
                                .row("Groups skipped", Numbers.count(tally.skipped))
                                .row("Groups not reported yet", Numbers.count(tally.unreported))
                                .row("Frames", Numbers.count(tally.frames))
                                .row("Frames missing between them", Numbers.count(tally.missingFrames)));
        return page.liveHtml();
    }

    private static double largest(double[] values) {
        return Arrays.stream(values).filter(value -> value > 0).max().orElse(1);
    }

    private static double[] percent(double[] shares) {
        return Vectors.of(shares.length, at -> 100 * shares[at]);
    }
}
