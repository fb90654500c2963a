package org.activestim.estimate.bayes.data;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.activestim.linalg.Matrix;
import org.activestim.recording.Trials;
import org.activestim.task.Internal;

/** The trials that hold any response, in the order in which they happened, and where responses are missing. */
@Internal
public final class Observations {
    public final Trials trials;
    public final DesignMatrix aimed;
    public final ObservedCells cells;
    public final DistanceRings rings;
    public final RepeatedGroups groups;

    /** For each trial, the cells whose response is missing or who are silent. */
    final int[][] gaps;

    /** For each trial, its number among those given. */
    public final int[] sources;

    public final StimulusHistory history;

    /** Of each trial. */
    public final int[] placesInHistory;

    /** Only the responses of the {@code chosen} trials are seen, but the light of all of them has tired the cells. */
    public Observations(Trials all, IntPredicate chosen, DistanceRings rings) {
        history = new StimulusHistory(all);
        placesInHistory = IntStream.range(0, all.count())
                .filter(place -> chosen.test(history.order[place]) && holdsAResponse(all, history.order[place]))
                .toArray();
        int[] useful = Arrays.stream(placesInHistory)
                .map(place -> history.order[place])
                .toArray();
        sources = useful;
        trials = Arrays.equals(useful, IntStream.range(0, all.count()).toArray()) ? all : all.select(useful);
        this.rings = rings;
        aimed = DesignMatrix.of(trials.stimuli(), trials.cellCount());
        cells = new ObservedCells(trials.responses());
        groups = new RepeatedGroups(trials.groupLabels(), aimed);
        gaps = new int[trials.count()][];
        int[] found = new int[trials.cellCount()];
        for (int trial = 0; trial < gaps.length; trial++) {
            double[] row = trials.responses().row(trial);
            int count = 0;
            for (int cell = 0; cell < found.length; cell++) {
                if (!Double.isFinite(row[cell]) || !cells.varies(cell)) {
                    found[count++] = cell;
                }
            }
            gaps[trial] = Arrays.copyOf(found, count);
        }
    }

    private static boolean holdsAResponse(Trials trials, int trial) {
        for (int cell = 0; cell < trials.cellCount(); cell++) {
            if (Double.isFinite(trials.responses().get(trial, cell))) {
                return true;
            }
        }
        return false;
    }

    public int trialCount() {
        return gaps.length;
    }

    public int cellCount() {
        return aimed.cellCount;
    }

    public boolean has(int trial, int cell) {
        return Double.isFinite(trials.responses().get(trial, cell)) && cells.varies(cell);
    }

    public boolean isLit(int trial) {
        return aimed.cellsIn[trial].length > 0;
    }

    /** Sets to zero the entries of a trials x cells matrix where there is no response. */
    public Matrix clearGaps(Matrix byTrial) {
        for (int trial = 0; trial < gaps.length; trial++) {
            for (int cell : gaps[trial]) {
                byTrial.set(trial, cell, 0);
            }
        }
        return byTrial;
    }
}
