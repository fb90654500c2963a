package org.activestim.estimate.bayes.data;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.linalg.Vectors;
import org.activestim.recording.TrialContext;
import org.activestim.recording.Trials;
import org.activestim.task.Internal;

/** Every stimulus that was given, whether or not its responses are known, in order and on one clock. */
@Internal
public final class StimulusHistory {
    /** Stands for the pause before a block that has a clock of its own: long enough for any cell to recover. */
    private static final double PAUSE_INTERVALS = 1e4;

    /** The trial at each place. Blocks keep the order in which they first appear. */
    final int[] order;

    public final DesignMatrix aimed;

    /** In units of the usual interval between trials. */
    public final double[] times;

    /** That interval; NaN where trials have only an order. */
    public final double intervalSeconds;

    StimulusHistory(Trials trials) {
        TrialContext context = trials.context();
        Map<Integer, Integer> firstOfBlock = new HashMap<>();
        IntStream.range(0, trials.count()).forEach(trial -> firstOfBlock.putIfAbsent(context.block(trial), trial));
        order = IntStream.range(0, trials.count())
                .boxed()
                .sorted(Comparator.<Integer>comparingInt(trial -> firstOfBlock.getOrDefault(context.block(trial), 0))
                        .thenComparingDouble(context::time))
                .mapToInt(Integer::intValue)
                .toArray();
        aimed = DesignMatrix.of(
                Arrays.stream(order).mapToObj(trials.stimuli()::get).collect(Collectors.toList()), trials.cellCount());
        double[] steps = Vectors.of(
                order.length, place -> place == 0 ? 0 : context.time(order[place]) - context.time(order[place - 1]));
        double usual =
                Vectors.median(Arrays.stream(steps).filter(step -> step > 0).toArray());
        intervalSeconds = context.hasSeconds() ? usual : Double.NaN;
        double unit = context.hasSeconds() && usual > 0 ? usual : 1;
        times = new double[order.length];
        for (int place = 1; place < times.length; place++) {
            boolean newClock = context.block(order[place]) != context.block(order[place - 1])
                    && (steps[place] <= 0 || !context.hasSeconds());
            times[place] = times[place - 1] + (newClock ? PAUSE_INTERVALS : steps[place] / unit);
        }
    }
}
