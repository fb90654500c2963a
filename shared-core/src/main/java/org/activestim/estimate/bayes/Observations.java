package org.activestim.estimate.bayes;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.activestim.linalg.Matrix;
import org.activestim.recording.Rois;
import org.activestim.recording.Trials;

/** The trials that hold any response, and where responses are missing. */
final class Observations {
    final Rois rois;
    final StimulusTable table;
    final Matrix responses;
    final ObservedCells cells;
    final Neighbourhoods rings;

    /** For each trial, the cells whose response is missing or who are silent. */
    final int[][] gaps;

    Observations(Trials all) {
        int[] useful = IntStream.range(0, all.count())
                .filter(trial -> Arrays.stream(all.responses().row(trial)).anyMatch(Double::isFinite))
                .toArray();
        Trials trials = useful.length == all.count() ? all : all.select(useful);
        rois = trials.rois();
        rings = new Neighbourhoods(rois);
        table = new StimulusTable(trials.stimuli(), trials.cellCount());
        responses = trials.responses();
        cells = new ObservedCells(responses);
        gaps = new int[trials.count()][];
        int[] found = new int[trials.cellCount()];
        for (int trial = 0; trial < gaps.length; trial++) {
            int count = 0;
            for (int cell = 0; cell < found.length; cell++) {
                if (!has(trial, cell)) {
                    found[count++] = cell;
                }
            }
            gaps[trial] = Arrays.copyOf(found, count);
        }
    }

    boolean has(int trial, int cell) {
        return Double.isFinite(responses.get(trial, cell)) && cells.varies(cell);
    }

    /** Sets to zero the entries of a trials x cells matrix where there is no response. */
    Matrix clearGaps(Matrix byTrial) {
        for (int trial = 0; trial < gaps.length; trial++) {
            for (int cell : gaps[trial]) {
                byTrial.set(trial, cell, 0);
            }
        }
        return byTrial;
    }

    /** How much each trial counts for one responder. */
    double[] weights(int responder, DirectResponses direct) {
        double[] weights = new double[table.trialCount()];
        if (cells.varies(responder) && cells.count(responder) == weights.length) {
            Arrays.fill(weights, 1);
        } else {
            Arrays.setAll(weights, trial -> has(trial, responder) ? 1 : 0);
        }
        for (int use = 0; use < table.trialsOf[responder].length; use++) {
            weights[table.trialsOf[responder][use]] *= direct.weight(responder, table.drivesOf[responder][use]);
        }
        return weights;
    }

    /** The mean of each responder's {@link #weights}; 1 for a silent cell, so that it can divide. */
    double[] completeness(DirectResponses direct) {
        double[] shares = new double[table.cellCount];
        Arrays.fill(shares, 1);
        for (int cell : cells.varying) {
            double sum = cells.count(cell);
            boolean complete = cells.count(cell) == table.trialCount();
            for (int use = 0; use < table.trialsOf[cell].length; use++) {
                if (complete || has(table.trialsOf[cell][use], cell)) {
                    sum -= 1 - direct.weight(cell, table.drivesOf[cell][use]);
                }
            }
            shares[cell] = sum / table.trialCount();
        }
        return shares;
    }
}
