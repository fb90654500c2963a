package org.activestim.estimate.bayes;

import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Stimulus;

/**
 * The mean effect of a target on its neighbours, ring by ring: local wiring and stray light alike. It is not low-rank,
 * so left in the residuals it would make modes of its own. Immutable.
 */
final class Surround {
    /** A ring's mean counts only beyond this many standard errors. */
    private static final double LEAST_Z = 2.5;

    private final double[] means;

    /** Each responder's scale. */
    private final double[] units;

    private Surround(double[] means, double[] units) {
        this.means = means;
        this.units = units;
    }

    static Surround none(int cellCount) {
        return new Surround(new double[Neighbourhoods.RINGS], Vectors.filled(cellCount, 1));
    }

    double effect(int responder, int ring) {
        return means[ring] * units[responder];
    }

    /** Adds {@code factor} times the surround's responses to a trials x cells matrix. */
    void addTo(Matrix byTrial, double factor, Observations seen) {
        for (int trial = 0; trial < byTrial.rows() && Vectors.dot(means, means) > 0; trial++) {
            addResponse(byTrial.data(), trial * byTrial.columns(), factor, seen.table.stimuli.get(trial), seen.rings);
        }
    }

    /** From private residuals that this surround was taken out of. */
    Surround learn(Matrix residuals, Observations seen, FitState state, double[] noise) {
        StimulusTable table = seen.table;
        double[] newUnits = Vectors.of(noise.length, cell -> Math.sqrt(state.receiveScales.expected[cell]));
        double[] centre = residuals.columnMeans();
        double[] pulls = new double[means.length];
        double[] scatters = new double[means.length];
        double[] information = new double[means.length];
        for (int sender = 0; sender < noise.length; sender++) {
            int[] near = seen.rings.near[sender];
            double[] sums = new double[near.length];
            for (int use = 0; use < table.trialsOf[sender].length; use++) {
                for (int place = 0; place < near.length; place++) {
                    sums[place] += table.drivesOf[sender][use]
                            * (residuals.get(table.trialsOf[sender][use], near[place])
                                    - state.centring * centre[near[place]]);
                }
            }
            double exposure = table.exposure(sender, state.centring);
            for (int place = 0; place < near.length; place++) {
                int ring = seen.rings.ringsOfNear[sender][place];
                double weight = newUnits[near[place]] / noise[near[place]];
                pulls[ring] += weight * sums[place];
                scatters[ring] += Math.pow(weight * sums[place], 2);
                information[ring] += weight * newUnits[near[place]] * exposure;
            }
        }
        double[] steps = Vectors.of(means.length, ring -> information[ring] > 0 ? pulls[ring] / information[ring] : 0);
        double gain = Vectors.dot(steps, pulls);
        double crowding =
                gain > 0 ? Math.max(energy(new Surround(steps, newUnits), seen, state.centring, noise) / gain, 1) : 1;
        return new Surround(
                Vectors.of(means.length, ring -> {
                    double mean = means[ring] + steps[ring] / crowding;
                    double doubt = LEAST_Z
                            * LEAST_Z
                            * Math.max(scatters[ring], information[ring])
                            / Math.pow(information[ring], 2);
                    return mean * mean > doubt ? mean : 0;
                }),
                newUnits);
    }

    /** Where targets lie close together their surrounds overlap, and a step taken pair by pair would overshoot. */
    private static double energy(Surround step, Observations seen, double centring, double[] noise) {
        double[] squares = new double[noise.length];
        double[] sums = new double[noise.length];
        for (Stimulus stimulus : seen.table.stimuli) {
            double[] response = new double[noise.length];
            step.addResponse(response, 0, 1, stimulus, seen.rings);
            for (int cell = 0; cell < response.length; cell++) {
                sums[cell] += response[cell];
                squares[cell] += response[cell] * response[cell];
            }
        }
        int trials = seen.table.trialCount();
        return Vectors.sum(Vectors.of(
                noise.length, cell -> (squares[cell] - centring * sums[cell] * sums[cell] / trials) / noise[cell]));
    }

    private void addResponse(double[] values, int start, double factor, Stimulus stimulus, Neighbourhoods rings) {
        for (int target = 0; target < stimulus.size(); target++) {
            int[] near = rings.near[stimulus.cell(target)];
            int[] ringOf = rings.ringsOfNear[stimulus.cell(target)];
            for (int place = 0; place < near.length; place++) {
                values[start + near[place]] += factor * stimulus.drive(target) * effect(near[place], ringOf[place]);
            }
        }
    }
}
