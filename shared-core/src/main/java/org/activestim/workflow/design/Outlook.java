package org.activestim.workflow.design;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.activestim.design.Forecast;
import org.activestim.design.Policy;
import org.activestim.design.Scheduler;
import org.activestim.design.TangentCriterion;
import org.activestim.estimate.bayes.Posterior;
import org.activestim.linalg.Matrix;
import org.activestim.recording.Stimulus;
import org.activestim.task.Progress;

/** The forecast and the paper's design criterion for a block. Both need trials so far. */
final class Outlook {
    static final Outlook NONE = new Outlook(new int[0], new double[0], new LinkedHashMap<>());

    /** The criterion's cost is cubic in the cells; above this it is computed only when a rank is given. */
    private static final int MOST_CELLS_FOR_CRITERION = 2000;

    /** Bounds the work of planning past the block, since one group costs about the square of the cells. */
    private static final double LOOK_AHEAD_WORK = 5e8;

    /** Starts at 0, then the block, then doublings. */
    final int[] moreTrials;

    final double[] expectedErrors;

    /** For each set of stimuli, by its name. */
    final Map<String, TangentCriterion> criteria;

    private Outlook(int[] moreTrials, double[] expectedErrors, Map<String, TangentCriterion> criteria) {
        this.moreTrials = moreTrials;
        this.expectedErrors = expectedErrors;
        this.criteria = criteria;
    }

    /** Carries on with {@code scheduler}, which has just given {@code block}, to see further ahead. */
    static Outlook of(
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
        return new Outlook(
                moreTrials,
                Forecast.expectedErrors(posterior, planned, moreTrials),
                criteria(request, posterior, block, progress));
    }

    boolean hasForecast() {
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
