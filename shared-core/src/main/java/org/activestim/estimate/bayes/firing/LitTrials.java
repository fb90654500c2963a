package org.activestim.estimate.bayes.firing;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.activestim.estimate.bayes.data.DesignMatrix;
import org.activestim.estimate.bayes.data.Observations;
import org.activestim.linalg.Matrix;
import org.activestim.task.Internal;

/** One cell on the trials when light reached it, aimed or stray. */
@Internal
public final class LitTrials {
    /** Places in the {@code StimulusHistory}. */
    final int[] places;

    /** The trial at each place, or -1 where its responses are not seen. */
    public final int[] trials;

    /** The drive that was asked for; 0 for stray light. */
    final double[] drives;

    /** The light's effect on a rested cell, as a share of that of full drive. */
    final double[] light;

    private LitTrials(int[] places, int[] trials, double[] drives, double[] light) {
        this.places = places;
        this.trials = trials;
        this.drives = drives;
        this.light = light;
    }

    static LitTrials[] ofEachCell(Observations seen, PowerResponse power, StrayLight stray) {
        DesignMatrix aimed = seen.history.aimed;
        DesignMatrix light = stray.spread(power.apply(aimed), seen.rings);
        int[] trialAt = new int[aimed.trialCount()];
        Arrays.fill(trialAt, -1);
        IntStream.range(0, seen.trialCount()).forEach(trial -> trialAt[seen.placesInHistory[trial]] = trial);
        LitTrials[] cells = new LitTrials[seen.cellCount()];
        for (int cell = 0; cell < cells.length; cell++) {
            int[] places = light.trialsOf[cell];
            int[] trials = new int[places.length];
            double[] drives = new double[places.length];
            for (int entry = 0, use = 0; entry < places.length; entry++) {
                trials[entry] = trialAt[places[entry]];
                if (use < aimed.trialsOf[cell].length && aimed.trialsOf[cell][use] == places[entry]) {
                    drives[entry] = aimed.valuesOf[cell][use++];
                }
            }
            cells[cell] = new LitTrials(places, trials, drives, light.valuesOf[cell]);
        }
        return cells;
    }

    int count() {
        return places.length;
    }

    /** The cell's entry of a trials x cells matrix on each of these trials; NaN where it has no response. */
    double[] read(Matrix byTrial, int cell, Observations seen) {
        double[] values = new double[trials.length];
        for (int entry = 0; entry < values.length; entry++) {
            values[entry] =
                    trials[entry] >= 0 && seen.has(trials[entry], cell) ? byTrial.get(trials[entry], cell) : Double.NaN;
        }
        return values;
    }

    /** One value for each entry of each cell, as trials x cells, without zeros and unseen trials. */
    static DesignMatrix matrix(LitTrials[] cells, IntFunction<double[]> valuesOfCell, int trialCount) {
        int[][] trials = new int[cells.length][];
        double[][] values = new double[cells.length][];
        for (int cell = 0; cell < cells.length; cell++) {
            double[] all = valuesOfCell.apply(cell);
            int[] kept = new int[all.length];
            double[] entries = new double[all.length];
            int count = 0;
            for (int entry = 0; entry < all.length; entry++) {
                if (cells[cell].trials[entry] >= 0 && all[entry] != 0) {
                    kept[count] = cells[cell].trials[entry];
                    entries[count++] = all[entry];
                }
            }
            trials[cell] = Arrays.copyOf(kept, count);
            values[cell] = Arrays.copyOf(entries, count);
        }
        return DesignMatrix.bySender(trials, values, trialCount);
    }
}
