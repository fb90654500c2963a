package org.activestim.dynamics;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import org.activestim.dynamics.frames.RollOutWindow;
import org.activestim.dynamics.frames.TrainingFrames;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Vectors;
import org.activestim.task.Progress;

/**
 * Cross-validates the shrinkage, and then the rank, on further groups held out of the training frames. The test
 * windows play no part.
 */
final class RankChoice {
    private static final int[] LADDER = {0, 1, 2, 3, 4, 6, 8, 11, 15, 20, 27, 35, 50, 70, 100, 150};
    /** Rungs to try beyond the best so far. */
    private static final int PATIENCE = 2;
    /** Under shrinkage the error levels off instead of rising again, so a higher rank must gain at least this share. */
    private static final double LEAST_GAIN = 1e-4;

    private static final double[] SHRINKAGES = {0, 1, 1.4, 2, 3, 5};
    /** The shrinkage is chosen at this rank, which is high enough to leave it noise to remove. */
    private static final int PROBE_RANK = 10;
    /** A large recording's one split already scores millions of values, and each split costs a fit at every rung. */
    private static final int MOST_CELLS_FOR_SEVERAL_SPLITS = 200;

    private static final int SEVERAL_SPLITS = 3;

    /** The mean squared roll-out error at each rank tried. */
    final SortedMap<Integer, Double> errors;

    final int rank;
    final double shrinkage;

    private RankChoice(SortedMap<Integer, Double> errors, int rank, double shrinkage) {
        this.errors = errors;
        this.rank = rank;
        this.shrinkage = shrinkage;
    }

    static RankChoice of(HoldoutSplit split, int cells, ModelSettings settings, Random random, Progress progress) {
        List<Fold> folds = new ArrayList<>();
        while (folds.size() < (cells <= MOST_CELLS_FOR_SEVERAL_SPLITS ? SEVERAL_SPLITS : 1)) {
            HoldoutSplit inner = split.withoutGroups(random).orElseGet(split::withoutTail);
            folds.add(new Fold(inner, settings.ridge(), progress));
            if (inner.heldOutGroups == 0) {
                break; // there is only one tail
            }
        }
        double shrinkage =
                settings.shrinkage().orElseGet(() -> bestShrinkage(folds, Math.min(PROBE_RANK, cells / 2), progress));
        SortedMap<Integer, Double> errors = new TreeMap<>();
        for (int rung = 0; rung < LADDER.length && LADDER[rung] < cells; rung++) {
            Progress inner = progress.within("Choosing the rank", rung / (double) LADDER.length);
            errors.put(LADDER[rung], error(folds, LADDER[rung], shrinkage, inner));
            if (errors.tailMap(best(errors) + 1).size() >= PATIENCE) {
                break;
            }
        }
        return new RankChoice(errors, best(errors), shrinkage);
    }

    private static double bestShrinkage(List<Fold> folds, int rank, Progress progress) {
        double[] errors = Vectors.of(
                SHRINKAGES.length,
                index -> error(
                        folds,
                        rank,
                        SHRINKAGES[index],
                        progress.within("Choosing the shrinkage", index / (double) SHRINKAGES.length)));
        return SHRINKAGES[Indices.ascending(errors.length, index -> errors[index])[0]];
    }

    private static int best(SortedMap<Integer, Double> errors) {
        double enough = (1 + LEAST_GAIN) * Collections.min(errors.values());
        return errors.entrySet().stream()
                .filter(rung -> rung.getValue() <= enough)
                .mapToInt(Map.Entry::getKey)
                .findFirst()
                .orElse(0);
    }

    private static double error(List<Fold> folds, int rank, double shrinkage, Progress progress) {
        return folds.stream()
                        .mapToDouble(fold -> fold.error(rank, shrinkage, progress))
                        .sum()
                / folds.size();
    }

    private static final class Fold {
        private final List<RollOutWindow> windows;
        private final TrainingFrames training;
        private final ArFitter fitter;

        Fold(HoldoutSplit split, OptionalDouble ridge, Progress progress) {
            windows = split.windows;
            training = split.training();
            fitter = new ArFitter(training, ridge, progress);
        }

        double error(int rank, double shrinkage, Progress progress) {
            return new ArForecaster(fitter.lowRank(rank, shrinkage, progress))
                    .meanSquaredError(training, windows, progress);
        }
    }
}
