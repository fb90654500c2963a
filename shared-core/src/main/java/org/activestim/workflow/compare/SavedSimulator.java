package org.activestim.workflow.compare;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import org.activestim.dynamics.SavedModel;
import org.activestim.estimate.Connectivity;
import org.activestim.estimate.bayes.BayesEstimator;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Rois;
import org.activestim.recording.Trials;
import org.activestim.results.FitResult;
import org.activestim.results.ResultFolder;
import org.activestim.simulate.Circuit;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;
import org.jspecify.annotations.Nullable;

/** Takes a saved fit or dynamics model as the truth, with the noise that it left unexplained in its recording. */
final class SavedSimulator {
    private SavedSimulator() {}

    /** {@code noiseSd}, when given, is used for every cell. */
    static Circuit open(Path saved, @Nullable Double noiseSd, Progress progress) {
        if (SavedModel.isAt(saved) && !saved.endsWith("trials.npz")) {
            SavedModel model = SavedModel.read(saved);
            if (!model.model().isStable(progress)) {
                progress.warn("The saved model is unstable, so its responses grow throughout a simulated trial.");
            }
            // The model is linear and each trial starts from rest, so its summed response is exactly H u.
            Connectivity truth = model.trialResponse(progress);
            return circuit(saved, withPositions(saved, truth.rois()), truth.effects(), noiseSd, model::trialNoise);
        }
        FitResult fit = ResultFolder.open(saved);
        return circuit(
                saved,
                fit.rois(),
                fit.connectivity().effects(),
                noiseSd,
                () -> fit.trials().map(trials -> noiseOf(trials, progress)));
    }

    private static Circuit circuit(
            Path saved, Rois rois, Matrix effects, @Nullable Double noiseSd, Supplier<Optional<double[]>> ownNoise) {
        double coupling = effects.offDiagonal().frobeniusNorm();
        if (!(coupling > 0 && Double.isFinite(coupling))) {
            throw BadInputException.in(
                    saved,
                    "holds no usable connections between cells, so there is nothing for a policy to learn. Use a fit"
                            + " of more trials, or a built-in circuit.");
        }
        double[] noise = noiseSd != null
                ? Vectors.filled(rois.size(), noiseSd)
                : ownNoise.get()
                        .orElseThrow(() -> BadInputException.in(
                                saved, "does not say how noisy a trial is. Give its standard deviation as noise."));
        return new Circuit(rois, effects, noise);
    }

    private static Rois withPositions(Path saved, Rois rois) {
        if (!Files.exists(saved.resolve(ResultFolder.CONNECTIVITY))) {
            return rois;
        }
        Rois placed = ResultFolder.open(saved).rois();
        return Arrays.equals(placed.numbers(), rois.numbers()) ? placed : rois;
    }

    /** From the residuals of a Bayesian fit, because the saved estimate may have absorbed much of the noise. */
    private static double[] noiseOf(Trials trials, Progress progress) {
        Connectivity fit =
                new BayesEstimator().estimate(trials, progress.within("Measuring the noise of the saved fit", 0));
        double[] squares = new double[trials.cellCount()];
        int[] counts = new int[squares.length];
        for (int trial = 0; trial < trials.count(); trial++) {
            double[] predicted = fit.predict(trials.stimuli().get(trial));
            for (int cell = 0; cell < squares.length; cell++) {
                double miss = trials.responses().get(trial, cell) - predicted[cell];
                if (Double.isFinite(miss)) {
                    squares[cell] += miss * miss;
                    counts[cell]++;
                }
            }
        }
        double pooled = Vectors.sum(squares)
                / Math.max(1, Arrays.stream(counts).asLongStream().sum());
        return Vectors.of(squares.length, cell -> Math.sqrt(counts[cell] > 1 ? squares[cell] / counts[cell] : pooled));
    }
}
