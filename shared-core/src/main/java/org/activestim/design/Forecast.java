package org.activestim.design;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.estimate.bayes.ErrorEvolution;
import org.activestim.estimate.bayes.ListGrowth;
import org.activestim.estimate.bayes.Posterior;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Stimulus;
import org.activestim.task.Internal;

/** How far the error will fall with more trials, so that a user can decide when to stop. */
public final class Forecast {
    private Forecast() {}

    /**
     * The expected relative error off the diagonal after each number of further trials. The planned groups stand for
     * the future ones and are repeated where there are too few.
     */
    public static double[] expectedErrors(Posterior posterior, List<Stimulus> planned, int[] moreTrials) {
        return Arrays.stream(moreTrials)
                .mapToDouble(count -> ErrorEvolution.after(posterior, repeated(planned, count)))
                .toArray();
    }

    /** The factor by which the list of connections grows with each number of further trials, given their {@link #expectedErrors}. */
    @Internal
    public static double[] listGrowth(Posterior posterior, List<Stimulus> planned, int[] moreTrials, double[] errors) {
        ListGrowth growth = new ListGrowth(posterior);
        return Vectors.of(moreTrials.length, at -> growth.factorAfter(repeated(planned, moreTrials[at]), errors[at]));
    }

    private static List<Stimulus> repeated(List<Stimulus> planned, int count) {
        return IntStream.range(0, planned.isEmpty() ? 0 : count)
                .mapToObj(trial -> planned.get(trial % planned.size()))
                .collect(Collectors.toList());
    }
}
