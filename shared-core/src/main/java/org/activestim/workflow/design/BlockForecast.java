package org.activestim.workflow.design;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;
import org.activestim.design.Forecast;
import org.activestim.design.Policy;
import org.activestim.design.Scheduler;
import org.activestim.design.TangentCriterion;
import org.activestim.estimate.bayes.FitFindings;
import org.activestim.estimate.bayes.Posterior;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Stimulus;
import org.activestim.report.Numbers;
import org.activestim.results.Connections;
import org.activestim.task.Progress;
import org.jspecify.annotations.Nullable;

/** The forecast and the paper's design criterion for a block. Both need trials so far. */
final class BlockForecast {
    static final BlockForecast NONE = new BlockForecast();

    /** The criterion's cost is cubic in the cells; above this it is computed only when a rank is given. */
    private static final int MOST_CELLS_FOR_CRITERION = 2000;

    /** Bounds the work of planning past the block, since one group costs about the square of the cells. */
    private static final double LOOK_AHEAD_WORK = 5e8;

    private static final int FEWEST_LISTED = 10;

    /** Starts at 0, then the block, then doublings. */
    final int[] moreTrials;

    final double[] expectedErrors;

    /** The length of the list at the usual false-discovery rate. Empty while it is too short to go by. */
    final double[] connections;
    /** NaN where the time between trials is not known. */
    final double trialSeconds;
    /** Of the cells that may be targeted: those tested, and those of them that fire. */
    final int testedCells;

    final int firingCells;
    final @Nullable GroupSizeAdvice groupSize;
    /** For each set of stimuli, by its name. */
    final Map<String, TangentCriterion> criteria;

    private BlockForecast() {
        moreTrials = new int[0];
        expectedErrors = new double[0];
        connections = expectedErrors;
        trialSeconds = Double.NaN;
        testedCells = 0;
        firingCells = 0;
        groupSize = null;
        criteria = Collections.emptyMap();
    }

    private BlockForecast(
            Request request,
            Posterior posterior,
            List<Stimulus> planned,
            int[] moreTrials,
            Map<String, TangentCriterion> criteria) {
        this.moreTrials = moreTrials;
        this.criteria = criteria;
        expectedErrors = Forecast.expectedErrors(posterior, planned, moreTrials);
        int listed = Connections.find(posterior.connectivity(), Connections.USUAL_RATE, 0)
                .size();
        connections = listed < FEWEST_LISTED
                ? new double[0]
                : Forecast.listGrowth(posterior, planned, moreTrials, expectedErrors);
        Vectors.scale(connections, listed);
        FitFindings found = posterior.findings();
        trialSeconds = request.settings.trialSeconds != null ? request.settings.trialSeconds : found.intervalSeconds;
        int[] tested = Indices.where(
                found.successRates.length,
                cell -> request.limits.mayTarget(cell) && !Double.isNaN(found.successRates[cell]));
        testedCells = tested.length;
        firingCells =
                (int) Arrays.stream(tested).filter(found.answersLight::get).count();
        groupSize = request.list == GroupList.NONE && request.settings.pairsFile == null && firingCells > 0
                ? new GroupSizeAdvice(posterior, request.soFar, request.limits)
                : null;
    }

    /** Carries on with {@code scheduler}, which has just given {@code block}, to see further ahead. */
    static BlockForecast of(
            Request request, Posterior posterior, List<Stimulus> block, Scheduler scheduler, Progress progress) {
        double cells = request.soFar.cellCount();
        double affordable = Math.max(block.size(), LOOK_AHEAD_WORK / (cells * cells));
        // The forecast repeats the planned groups, which stand for new ones only if they span all directions.
        double horizon = Math.min(
                Math.max(4.0 * block.size(), 2.0 * request.soFar.count()),
                affordable >= cells ? Integer.MAX_VALUE : affordable);
        int[] moreTrials = LongStream.range(-1, Integer.SIZE)
                .map(doublings -> doublings < 0 ? 0 : (long) block.size() << doublings)
                .filter(trials -> trials <= horizon)
                .mapToInt(Math::toIntExact)
                .toArray();
        double wanted = Math.min(moreTrials[moreTrials.length - 1], Math.min(4 * cells, affordable));
        List<Stimulus> planned = new ArrayList<>(block);
        while (planned.size() < wanted) {
            progress.step("Forecasting", planned.size() / wanted);
            planned.add(scheduler.next());
        }
        return new BlockForecast(
                request, posterior, planned, moreTrials, criteria(request, posterior, block, progress));
    }

    /** To two digits, which is all that a forecast is good for. */
    String connectionsAt(int point) {
        return Numbers.count(
                point == 0
                        ? Math.round(connections[0])
                        : new BigDecimal(connections[point])
                                .round(new MathContext(2))
                                .longValue());
    }

    /** Empty where the time between trials is not known. */
    Optional<String> minutesAt(int point) {
        double minutes = moreTrials[point] * trialSeconds / 60;
        return Double.isNaN(minutes)
                ? Optional.empty()
                : Optional.of(String.format(Locale.ROOT, minutes > 0 && minutes < 9.5 ? "%.1f" : "%.0f", minutes));
    }

    boolean exists() {
        return moreTrials.length > 0;
    }

    private static Map<String, TangentCriterion> criteria(
            Request request, Posterior posterior, List<Stimulus> block, Progress progress) {
        Map<String, TangentCriterion> criteria = new LinkedHashMap<>();
        int rank = request.settings.rank;
        if (rank == Policy.RANK_FROM_DATA && request.soFar.cellCount() > MOST_CELLS_FOR_CRITERION) {
            return criteria;
        }
        Map<String, List<Stimulus>> sets = new LinkedHashMap<>();
        List<Stimulus> all = new ArrayList<>(request.soFar.stimuli());
        all.addAll(block);
        sets.put("trials so far", request.soFar.stimuli());
        sets.put("with this block", all);
        if (request.settings.groupsFile != null) {
            sets.put("the groups file", request.list.everyEntry());
        }
        Matrix directions =
                TangentCriterion.directionsOf(posterior.connectivity().effects(), rank);
        if (directions.columns() > 0) {
            sets.forEach((name, stimuli) -> {
                progress.step("Computing the design criterion", criteria.size() / (double) sets.size());
                criteria.put(name, new TangentCriterion(directions, stimuli));
            });
        }
        return criteria;
    }
}
