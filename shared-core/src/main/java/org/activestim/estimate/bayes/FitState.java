package org.activestim.estimate.bayes;

import org.activestim.linalg.Vectors;

/** The current value of every part of the model. The parts are immutable, so a copy shares them. */
final class FitState {
    Modes modes;
    DirectResponses direct;
    StrongPairs strong;
    Surround surround;
    CellScales sendScales;
    CellScales receiveScales;
    double[] offset;

    /** Private variances here are raised by each cell's missing share, as if its responses were complete. */
    Noise noise;

    /** The share of the mean response that the offset takes; see {@link StimulusTable}. */
    double centring = 1;

    /** For each responder, how many of its entries in the modes its own responses determine. */
    double[] determined;

    /** Before the first round. */
    FitState(Observations seen) {
        int cells = seen.table.cellCount;
        modes = Modes.none(cells);
        direct = DirectResponses.none(cells);
        strong = StrongPairs.none(cells);
        surround = Surround.none(cells);
        sendScales = CellScales.initial(new double[cells], 0);
        receiveScales = CellScales.initial(new double[cells], 1);
        offset = seen.cells.means;
        noise = Noise.privateOnly(Vectors.of(cells, seen.cells::variance));
        determined = new double[cells];
    }

    FitState(FitState other) {
        modes = other.modes;
        direct = other.direct;
        strong = other.strong;
        surround = other.surround;
        sendScales = other.sendScales;
        receiveScales = other.receiveScales;
        offset = other.offset;
        noise = other.noise;
        centring = other.centring;
        determined = other.determined;
    }

    /** The private variance of one response that is there. */
    double[] privateVariances(Observations seen) {
        double[] completeness = seen.completeness(direct);
        return Vectors.of(completeness.length, cell -> noise.variances[cell] * completeness[cell]);
    }
}
