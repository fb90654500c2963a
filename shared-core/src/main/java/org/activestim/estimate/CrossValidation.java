package org.activestim.estimate;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Trials;

/** Chooses one setting of an estimator by how well it predicts the untargeted cells in held-out groups. */
final class CrossValidation {
    private static final int FOLDS = 5;

    /** Scoring this many groups, each over all cells, fixes the setting well; more folds would only cost time. */
    private static final int ENOUGH_GROUPS = 200;

    private final List<Trials> heldOut = new ArrayList<>();
    private final List<DoubleFunction<Connectivity>> models = new ArrayList<>();

    /** {@code train} makes, from one fold's training trials, a function from the setting to the fit. */
    CrossValidation(Trials trials, Function<Trials, DoubleFunction<Connectivity>> train) {
        GroupFolds folds = new GroupFolds(trials, FOLDS, 0);
        int used = Math.min(folds.count(), (int) Math.ceil(ENOUGH_GROUPS * FOLDS / (double) folds.groupCount()));
        NormalEquations.requireMemory(trials, used);
        for (int fold = 0; fold < used; fold++) {
            heldOut.add(trials.select(folds.heldOut(fold)));
            models.add(train.apply(trials.select(folds.training(fold))));
        }
    }

    /** False with fewer than two distinct groups. */
    boolean isPossible() {
        return !models.isEmpty();
    }

    /**
     * Walks along {@code settings}, from the simplest model, until the error stops falling. The answer is the lowest
     * point of a parabola through the best setting and its neighbours.
     */
    double best(double[] settings) {
        double[] errors = new double[settings.length];
        for (int step = 0; step < settings.length; step++) {
            errors[step] = error(settings[step], false);
            if (step > 0 && errors[step] >= errors[step - 1]) {
                return step == 1 ? settings[0] : lowestPoint(settings, errors, step - 1);
            }
        }
        return settings[settings.length - 1];
    }

    /**
     * The best of all these settings, for an error that may have several minima. An offset takes up the mean of whatever
     * direct response a fit lacks, which says nothing of its coupling, so {@code centred} leaves out each cell's mean miss.
     */
    double lowest(double[] settings, boolean centred) {
        double[] errors = Vectors.of(settings.length, step -> error(settings[step], centred));
        return settings[Indices.ascending(errors.length, step -> errors[step])[0]];
    }

    private double error(double setting, boolean centred) {
        double squares = 0;
        for (int fold = 0; fold < models.size(); fold++) {
            Connectivity fit = models.get(fold).apply(setting);
            Matrix effectsOfEachTarget = fit.effects().transposed();
            double[] offset = fit.offset();
            Trials scored = heldOut.get(fold);
            double[] sums = new double[offset.length];
            int[] counts = new int[offset.length];
            for (int trial = 0; trial < scored.count(); trial++) {
                Stimulus stimulus = scored.stimuli().get(trial);
                double[] evoked = stimulus.combineRows(effectsOfEachTarget);
                double[] drives = stimulus.toDrives(evoked.length);
                for (int cell = 0; cell < evoked.length; cell++) {
                    double miss = scored.responses().get(trial, cell) - evoked[cell] - offset[cell];
                    if (drives[cell] == 0 && Double.isFinite(miss)) {
                        squares += miss * miss;
                        sums[cell] += miss;
                        counts[cell]++;
                    }
                }
            }
            for (int cell = 0; centred && cell < sums.length; cell++) {
                squares -= sums[cell] * sums[cell] / Math.max(1, counts[cell]);
            }
        }
        return squares;
    }

    private static double lowestPoint(double[] settings, double[] errors, int middle) {
        double before = (errors[middle] - errors[middle - 1]) / (settings[middle] - settings[middle - 1]);
        double after = (errors[middle + 1] - errors[middle]) / (settings[middle + 1] - settings[middle]);
        double halfway = (settings[middle - 1] + settings[middle]) / 2;
        return halfway + (settings[middle + 1] - settings[middle - 1]) / 2 * before / (before - after);
    }
}
