package org.activestim.response;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.activestim.linalg.Indices;
import org.activestim.recording.Recording;
import org.activestim.recording.Stimulus;
import org.activestim.recording.StimulusLog;

/**
 * How much more a cell's trace steps up across the light when it is targeted than when it is not, for many guesses at
 * the onsets at once. It reads the raw traces, because which frames are lit is one of the things in doubt.
 */
final class TargetSteps {
    private static final int MOST_CELLS = 100;
    private static final int MOST_SAMPLES = 4000;
    private static final double MOST_STEP_IN_NOISE = 10;
    private static final int CONTROL_ATTEMPTS = 20;

    private final Recording recording;
    private final int lightFrames;
    private final int spanFrames;

    /** A step is the mean of {@code spanFrames} after the light less the mean of as many before it. */
    TargetSteps(Recording recording, int lightFrames, int spanFrames) {
        this.recording = recording;
        this.lightFrames = lightFrames;
        this.spanFrames = spanFrames;
    }

    /** {@code onsetOf} maps a guess and a trial to a frame, or to -1 to leave that trial out. */
    Tally[] tally(StimulusLog log, int guesses, IntBinaryOperator onsetOf) {
        Tally[] tallies = new Tally[guesses];
        Arrays.setAll(tallies, guess -> new Tally());
        List<List<Integer>> trialsOfCell = trialsOfEachCell(log, recording.cellCount());
        int[] targeted = Indices.where(
                recording.cellCount(), cell -> !trialsOfCell.get(cell).isEmpty());
        int[] picks = Sampling.evenly(targeted.length, MOST_CELLS);
        Random random = new Random(1);
        for (int pick : picks) {
            int cell = targeted[pick];
            float[] steps = steps(cell);
            List<Integer> trials = trialsOfCell.get(cell);
            for (int index : Sampling.evenly(trials.size(), MOST_SAMPLES / picks.length)) {
                int trial = trials.get(index);
                int control = control(log, cell, random);
                for (int guess = 0; guess < guesses; guess++) {
                    double usual = control < 0 ? 0 : at(steps, onsetOf.applyAsInt(guess, control));
                    tallies[guess].add(at(steps, onsetOf.applyAsInt(guess, trial)) - usual);
                }
            }
        }
        // A guess that pushes most trials off the recording rests on too few to be compared with the others.
        int most = Arrays.stream(tallies).mapToInt(Tally::count).max().orElse(0);
        Arrays.setAll(tallies, guess -> 3 * tallies[guess].count() < most ? new Tally() : tallies[guess]);
        return tallies;
    }

    static List<List<Integer>> trialsOfEachCell(StimulusLog log, int cells) {
        List<List<Integer>> trials = new ArrayList<>();
        IntStream.range(0, cells).forEach(cell -> trials.add(new ArrayList<>()));
        for (int trial = 0; trial < log.count(); trial++) {
            Stimulus stimulus = log.stimulus(trial);
            for (int target = 0; target < stimulus.size(); target++) {
                trials.get(stimulus.cell(target)).add(trial);
            }
        }
        return trials;
    }

    /** A trial that spared the cell, or -1. */
    private static int control(StimulusLog log, int cell, Random random) {
        for (int attempt = 0; attempt < CONTROL_ATTEMPTS; attempt++) {
            int trial = random.nextInt(log.count());
            if (log.stimulus(trial).driveOf(cell) == 0) {
                return trial;
            }
        }
        return -1;
    }

    private static double at(float[] steps, int frame) {
        return frame < 0 || frame >= steps.length ? Double.NaN : steps[frame];
    }

    /** The step for an onset at each frame, in units of noise, clipped so that no one event decides. */
    private float[] steps(int cell) {
        float[] trace = recording.fluorescence(cell);
        double noise = DeltaFOverF.noise(trace, Sampling.evenly(Math.max(0, trace.length - 1), 200));
        double[] sums = new double[trace.length + 1];
        int[] counts = new int[trace.length + 1];
        for (int frame = 0; frame < trace.length; frame++) {
            boolean present = Float.isFinite(trace[frame]);
            sums[frame + 1] = sums[frame] + (present ? trace[frame] : 0);
            counts[frame + 1] = counts[frame] + (present ? 1 : 0);
        }
        Arrays.fill(trace, Float.NaN);
        for (int onset = spanFrames; onset < sums.length - lightFrames - spanFrames; onset++) {
            int dark = onset + lightFrames;
            double after = (sums[dark + spanFrames] - sums[dark]) / (counts[dark + spanFrames] - counts[dark]);
            double before = (sums[onset] - sums[onset - spanFrames]) / (counts[onset] - counts[onset - spanFrames]);
            trace[onset] =
                    (float) Math.max(-MOST_STEP_IN_NOISE, Math.min(MOST_STEP_IN_NOISE, (after - before) / noise));
        }
        return trace;
    }

    /** The mean of some differences and its standard error. */
    static final class Tally {
        private int count;
        private double sum;
        private double squares;

        void add(double difference) {
            if (!Double.isNaN(difference)) {
                count++;
                sum += difference;
                squares += difference * difference;
            }
        }

        int count() {
            return count;
        }

        double mean() {
            return sum / count;
        }

        /** One imagined difference of the largest size keeps a handful of alike ones from looking certain. */
        double standardError() {
            return Math.sqrt((squares - sum * mean() + MOST_STEP_IN_NOISE * MOST_STEP_IN_NOISE) / count / count);
        }

        /** The mean in standard errors; 0 without data. */
        double score() {
            return count < 2 ? 0 : mean() / standardError();
        }
    }
}
