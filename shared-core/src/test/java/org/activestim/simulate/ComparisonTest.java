package org.activestim.simulate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.activestim.design.Limits;
import org.activestim.design.Policy;
import org.activestim.estimate.LeastSquaresEstimator;
import org.activestim.recording.Trials;
import org.activestim.task.Progress;
import org.junit.jupiter.api.Test;

class ComparisonTest {
    private static final Circuit CIRCUIT = CircuitFamily.HUBS.generate(50, 2, new Random(1));

    @Test
    void activeDesignSavesTrialsOnHubs() {
        Comparison comparison = new Comparison(CIRCUIT, Limits.groupsOf(5).build(), 500, 2, Policy.RANK_FROM_DATA, 1);
        LearningCurve active = comparison.run(Contender.of(Policy.BAYES), Progress.SILENT);
        LearningCurve random = comparison.run(Contender.of(Policy.RANDOM), Progress.SILENT);
        assertThat(active.savingOver(random).orElseThrow().factor()).isGreaterThan(1.2);
        assertThat(random.standardErrors()[8]).isPositive();
    }

    @Test
    void theEstimatorSeesGrowingTrialsThatKeepTheLimitsAndRepeatForASeed() {
        List<Trials> seen = new ArrayList<>();
        Contender watched = Contender.of("watched", Policy.LOWRANK, (trials, progress) -> {
            seen.add(trials);
            return LeastSquaresEstimator.withRidge(1, false).estimate(trials, progress);
        });
        Comparison comparison =
                new Comparison(CIRCUIT, Limits.groupsOf(3).blankShare(0.25).build(), 32, 1, 2, 1);
        double[] errors = comparison.run(watched, Progress.SILENT).meanErrors();
        assertThat(seen).extracting(Trials::count).containsExactly(8, 11, 16, 22, 32);
        assertThat(seen.get(4).stimuli())
                .startsWith(seen.get(0).stimuli().get(0))
                .allMatch(group -> group.size() <= 3);
        assertThat(seen.get(4).stimuli().stream().filter(group -> group.isBlank()))
                .hasSize(8);
        assertThat(comparison.run(watched, Progress.SILENT).meanErrors()).containsExactly(errors);
    }
}
