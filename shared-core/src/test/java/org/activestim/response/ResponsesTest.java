package org.activestim.response;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.activestim.recording.Stimulus;
import org.activestim.recording.StimulusLog;
import org.activestim.recording.Trials;
import org.activestim.response.ResponseSettings.Weighting;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;
import org.junit.jupiter.api.Test;

class ResponsesTest {
    private static final double TRUE_SUM = Session.summed(Session.DECAY);
    private static final ResponseSettings SUM =
            ResponseSettings.builder().weighting(Weighting.SUM).build();

    private static DoubleStream where(Trials trials, BiPredicate<Integer, Integer> trialAndCell) {
        return IntStream.range(0, trials.count())
                .boxed()
                .flatMapToDouble(trial -> IntStream.range(0, trials.cellCount())
                        .filter(cell -> trialAndCell.test(trial, cell))
                        .mapToDouble(cell -> trials.responses().get(trial, cell)))
                .filter(Double::isFinite);
    }

    private static boolean targets(Trials trials, int trial, int cell) {
        return trial >= 0 && trials.stimuli().get(trial).driveOf(cell) > 0;
    }

    private static double meanDirect(Trials trials) {
        return where(trials, (trial, cell) -> targets(trials, trial, cell))
                .average()
                .orElseThrow();
    }

    private static DoubleStream spared(Trials trials) {
        return where(trials, (trial, cell) -> !targets(trials, trial, cell));
    }

    private static double noise(Trials trials) {
        return Math.sqrt(spared(trials).map(value -> value * value).average().orElseThrow());
    }

    @Test
    void responsesHaveTheUnitsOfASumAndRestAtZero() {
        Trials trials = Session.usual(300).lit(Session.LIGHT).trials();
        assertThat(meanDirect(trials)).isCloseTo(TRUE_SUM, withinPercentage(5));
        assertThat(spared(trials).average().orElseThrow()).isCloseTo(0, within(0.01 * TRUE_SUM));
    }

    @Test
    void aSlowIndicatorsShapeIsLearntFromTheTargets() {
        IntToDoubleFunction slow = frame -> 0.3 * (1 - Math.exp(-(frame + 1) / 4.0)) * Math.exp(-frame / 25.0);
        Session session = new Session(40, Session.randomGroups(300), Session.regularOnsets(300), slow, 0.03);
        assertThat(meanDirect(session.trials())).isCloseTo(Session.summed(slow), withinPercentage(8));
    }

    @Test
    void thePreviousTrialsTailIsRemovedAndTheNoiseIsLowerThanTheSums() {
        Session session = Session.usual(300);
        Trials weighted = session.trials();
        Trials summed = Responses.trials(session.recording(), session.log(), SUM);
        BiPredicate<Integer, Integer> justAfter =
                (trial, cell) -> targets(weighted, trial - 1, cell) && !targets(weighted, trial, cell);
        assertThat(where(summed, justAfter).average().orElseThrow()).isGreaterThan(0.2 * TRUE_SUM);
        assertThat(where(weighted, justAfter).average().orElseThrow()).isCloseTo(0, within(0.03 * TRUE_SUM));
        assertThat(noise(weighted)).isLessThan(0.9 * noise(summed));
    }

    @Test
    void aGroupRepeatedBackToBackKeepsItsResponse() {
        List<Stimulus> blocks = IntStream.range(0, 400)
                .mapToObj(trial -> Stimulus.of(trial / 10))
                .toList();
        Session session = new Session(40, blocks, Session.regularOnsets(400), Session.DECAY, 0.03);
        assertThat(meanDirect(session.trials())).isCloseTo(TRUE_SUM, withinPercentage(6));
    }

    @Test
    void irregularTrialsAndScatteredBadFramesLeaveTheScaleAlone() {
        Random random = new Random(2);
        int[] onsets = IntStream.iterate(60, onset -> onset + 11 + random.nextInt(9))
                .limit(300)
                .toArray();
        Session session = new Session(40, Session.randomGroups(300), onsets, Session.DECAY, 0.03);
        for (float[] trace : session.fluorescence) {
            new Random(7).ints(400, 0, trace.length).forEach(frame -> trace[frame] = Float.NaN);
        }
        Trials trials = Responses.trials(
                session.recording(),
                session.log(),
                ResponseSettings.builder().windowFrames(15).build());
        int window = Math.min(15, new Schedule(onsets, new int[300], session.groups).typicalIntervalFrames(0));
        double expected = IntStream.range(0, window - Session.LIGHT)
                .mapToDouble(Session.DECAY)
                .sum();
        assertThat(meanDirect(trials)).isCloseTo(expected, withinPercentage(6));
        assertThat(where(trials, (trial, cell) -> true).count()).isGreaterThan(290 * 40);
    }

    @Test
    void thePlainSumIsTheSumOfTheDarkFrames() {
        Session session = Session.usual(20).lit(Session.LIGHT);
        Activity activity = Activity.of(session.recording(), session.log(), SUM, Progress.SILENT);
        double expected = IntStream.range(Session.LIGHT, Session.INTERVAL)
                .mapToDouble(lag -> activity.value(7, session.onsets[4] + lag))
                .sum();
        assertThat(Responses.measure(activity, SUM, Progress.SILENT)
                        .trials()
                        .responses()
                        .get(4, 7))
                .isCloseTo(expected, within(1e-9));
    }

    @Test
    void aTrialWithoutItsFramesIsMissingAndHarmsNoOther() {
        Session session = Session.usual(100);
        Arrays.fill(session.fluorescence[3], session.onsets[50], session.onsets[51] - 1, Float.NaN);
        session.fluorescence[4][session.onsets[20] + 6] = Float.POSITIVE_INFINITY;
        Trials trials = session.trials();
        assertThat(trials.responses().get(50, 3)).isNaN();
        assertThat(where(trials, (trial, cell) -> cell != 3).count()).isEqualTo(100 * 39);
    }

    @Property(tries = 12, seed = "1")
    void itWorksFromTheFirstTrialsOn(@ForAll @IntRange(min = 1, max = 12) int count) {
        Session session = Session.usual(count);
        Trials trials = Responses.trials(
                session.recording(),
                session.log(),
                ResponseSettings.builder().windowFrames(15).build());
        assertThat(where(trials, (trial, cell) -> true).count()).isEqualTo(40L * count);
        assertThat(meanDirect(trials)).isCloseTo(TRUE_SUM, withinPercentage(40));
    }

    @Test
    void noTrialsGiveNoRows() {
        StimulusLog none = new StimulusLog(new int[0], new int[0], List.of());
        assertThat(Responses.trials(Session.usual(2).recording(), none, ResponseSettings.DEFAULTS)
                        .count())
                .isZero();
    }

    @Test
    void durationsThatLeaveNoFrameAreRefused() {
        Session session = Session.usual(10);
        assertThatThrownBy(() -> Responses.trials(session.recording(), session.log(0, 150), ResponseSettings.DEFAULTS))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("milliseconds");
        ResponseSettings tooShort = ResponseSettings.builder().windowFrames(3).build();
        assertThatThrownBy(() -> Responses.trials(session.recording(), session.log(), tooShort))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("longer window");
    }
}
