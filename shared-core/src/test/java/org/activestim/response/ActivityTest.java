package org.activestim.response;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.activestim.recording.StimulusLog;
import org.activestim.task.Progress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ActivityTest {
    private static Activity of(Session session, StimulusLog log) {
        return Activity.of(session.recording(), log, ResponseSettings.DEFAULTS, Progress.SILENT);
    }

    private static double peak(Activity activity, int cell) {
        TriggeredTrace trace = TriggeredTrace.whenTargeting(activity, cell, cell);
        return trace.means()[Arrays.binarySearch(trace.lagFrames(), Session.LIGHT)];
    }

    @Test
    void neuropilAndBleachingAreRemovedAndLitFramesAreMissing() {
        Session session = new Session(40, Session.randomGroups(600), Session.regularOnsets(600), Session.DECAY, 0.005);
        float[] trace = session.fluorescence[0];
        for (int frame = 0; frame < trace.length; frame++) {
            session.neuropil[0][frame] = (float) (400 + 300 * Math.sin(frame / 7.0));
            trace[frame] = (float) (trace[frame] * (1 - 0.3 * frame / trace.length) + 0.7 * session.neuropil[0][frame]);
        }
        Activity activity = of(session, session.log());
        assertThat(peak(activity, 0)).isCloseTo(0.2, within(0.01));
        for (int from : new int[] {1000, 7000}) {
            double[] stretch = IntStream.range(from, from + 1000)
                    .mapToDouble(frame -> activity.value(0, frame))
                    .toArray();
            assertThat(Sampling.median(stretch)).isCloseTo(0, within(0.01));
        }
        assertThat(IntStream.range(-1, 4).mapToObj(lag -> Float.isNaN(activity.value(0, session.onsets[9] + lag))))
                .containsExactly(false, true, true, true, false);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1000 / 0.7, 1500, 5000})
    void aBaselineAtOrBelowZeroKeepsAFiniteResponseOfTheRightSign(double neuropil) {
        Session session = Session.usual(200);
        Arrays.fill(session.neuropil[5], (float) neuropil);
        Activity activity = of(session, session.log());
        assertThat(peak(activity, 5)).isBetween(0.1, 2.0);
        assertThat(IntStream.range(0, 40).filter(activity::hasLowBaseline)).containsExactly(5);
    }

    @Test
    void aFlatTraceIsMissingWhateverItsNeuropilAndArtefact() {
        Session session = Session.usual(50);
        Arrays.fill(session.fluorescence[2], 0);
        session.neuropil[2] = session.fluorescence[3].clone();
        session.lit(Session.LIGHT);
        assertThat(IntStream.range(0, 40).filter(of(session, session.log())::isFlat))
                .containsExactly(2);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 3, 5})
    void withoutDurationsTheArtefactIsMeasured(int litFrames) {
        Session session = Session.usual(60).lit(litFrames);
        assertThat(of(session, session.log(0, StimulusLog.UNKNOWN_DURATION))
                        .schedule()
                        .typicalLightFrames())
                .isEqualTo(litFrames);
    }

    @Test
    void joinedRecordingsKeepTheirTrialsWithAGapBetween() {
        Session session = Session.usual(10);
        Activity one = of(session, session.log());
        Activity both = Activity.join(List.of(one, one));
        assertThat(both.schedule().count()).isEqualTo(20);
        assertThat(both.value(1, both.schedule().onsetFrame(13) + 5)).isEqualTo(one.value(1, session.onsets[3] + 5));
        assertThat(both.value(1, one.frameCount())).isNaN();
    }

    @Test
    void anRoiThatShowsOnlyTheLightIsFoundButACellThatAlwaysRespondsIsNot() {
        Session session = Session.usual(100).lit(Session.LIGHT);
        session.flash(6, Session.LIGHT + 1, 1);
        for (int onset : session.onsets) {
            for (int lag = 0; lag < 25; lag++) {
                session.fluorescence[8][onset + Session.LIGHT + lag] +=
                        (float) (2 * Session.BASELINE * Session.DECAY.applyAsDouble(lag));
            }
        }
        assertThat(ArtefactRois.find(session.recording(), of(session, session.log())))
                .containsExactly(6);
    }
}
