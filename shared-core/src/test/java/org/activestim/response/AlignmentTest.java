package org.activestim.response;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.activestim.recording.Recording;
import org.activestim.recording.Stimulus;
import org.activestim.recording.StimulusLog;
import org.activestim.simulate.CalciumRecording;
import org.activestim.task.Progress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AlignmentTest {
    private static final Session SESSION = Session.usual(200).lit(Session.LIGHT);

    private static String warnings(Session session, StimulusLog log) {
        Recording recording = session.recording();
        Activity activity = Activity.of(recording, log, ResponseSettings.DEFAULTS, Progress.SILENT);
        Alignment.Cures cures = new Alignment.Cures() {
            @Override
            public String laterFrames(int frames) {
                return "frames=" + frames;
            }

            @Override
            public String laterTrials(int trials) {
                return "trials=" + trials;
            }
        };
        return String.join(
                "\n", Alignment.check(recording, log, activity, Map.of(), cures).warnings());
    }

    private static StimulusLog withGroups(List<Stimulus> groups) {
        return new StimulusLog(
                SESSION.onsets,
                SESSION.groups.stream().mapToInt(group -> Session.LIGHT).toArray(),
                groups);
    }

    @Test
    void aTrueLogPassesWithOrWithoutAnArtefactAndWithAnInhibitoryOpsin() {
        assertThat(warnings(SESSION, SESSION.log())).isEmpty();
        Session silenced =
                new Session(40, SESSION.groups, SESSION.onsets, frame -> -Session.DECAY.applyAsDouble(frame), 0.03);
        assertThat(warnings(silenced, silenced.log())).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {-41, -6, -2, -1, 1, 2, 4, 7, 23, 100})
    void aShiftInFramesIsNamedExactly(int logIsLateBy) {
        assertThat(warnings(SESSION, SESSION.log(logIsLateBy, Session.LIGHT)))
                .contains("Set frames=" + -logIsLateBy + " and run");
    }

    @ParameterizedTest
    @ValueSource(ints = {-7, -1, 1, 19})
    void aShiftInTrialsIsNamed(int logIsLateBy) {
        List<Stimulus> groups = new ArrayList<>(SESSION.groups);
        Collections.rotate(groups, logIsLateBy);
        assertThat(warnings(SESSION, withGroups(groups))).contains("Set trials=" + -logIsLateBy + " and run");
    }

    @Test
    void lightThatOutlastsItsLoggedDurationIsNamed() {
        assertThat(warnings(SESSION, SESSION.log(0, 2))).contains("Set duration=3");
    }

    @Test
    void aTrialSkippedHalfWayIsNoticed() {
        List<Stimulus> groups = new ArrayList<>(SESSION.groups);
        groups.add(groups.remove(100));
        assertThat(warnings(SESSION, withGroups(groups))).contains("from about trial 101 to 200");
    }

    @ParameterizedTest
    @ValueSource(ints = {11, 12, 13})
    void anotherExperimentsLogGetsNoFalseCure(int seed) {
        assertThat(warnings(SESSION, withGroups(CalciumRecording.randomGroups(200, 40, 2, new Random(seed)))))
                .startsWith("Targeted cells do not respond");
    }
}
