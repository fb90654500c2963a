package org.activestim.estimate.bayes;

import java.util.List;
import org.activestim.estimate.bayes.planning.GroupPrices;
import org.activestim.estimate.bayes.planning.ResponderVarianceReduction;
import org.activestim.estimate.bayes.planning.SenderVarianceReduction;
import org.activestim.linalg.Vectors;

/** A group under construction, which knows its fall in variance and what each further cell would make of that. */
public final class Draft {
    private final List<SenderVarianceReduction> doubts;
    private final ResponderVarianceReduction.Gain receiveGain;
    private final GroupPrices prices;
    private final double[] efficacies;
    /** For each cell, its costs beside the group's targets. */
    private final double[] costs;

    private double summedGain;
    private final double[] drives;
    private final Form[] falls;
    private final Form[] surprises;
    private final Form receive;

    Draft(List<SenderVarianceReduction> doubts, ResponderVarianceReduction.Gain receiveGain, GroupPrices prices) {
        this.doubts = doubts;
        this.receiveGain = receiveGain;
        this.prices = prices;
        efficacies = prices.efficacies;
        int offset = efficacies.length;
        costs = new double[offset];
        drives = new double[offset];
        falls = doubts.stream().map(doubt -> new Form(doubt.fall[offset])).toArray(Form[]::new);
        surprises =
                doubts.stream().map(doubt -> new Form(doubt.surprise[offset])).toArray(Form[]::new);
        receive = new Form(receiveGain.row(offset));
    }

    /** A drive of 0 takes the cell out. */
    public void setDrive(int cell, double drive) {
        double step = (drive - drives[cell]) * efficacies[cell];
        for (int pool = 0; pool < falls.length; pool++) {
            falls[pool].move(cell, step, doubts.get(pool).fall[cell]);
            surprises[pool].move(cell, step, doubts.get(pool).surprise[cell]);
        }
        receive.move(cell, step, receiveGain.row(cell));
        double change = drive - drives[cell];
        summedGain += change * ((drive + drives[cell]) * prices.gains[cell] - costs[cell]);
        Vectors.addScaled(costs, change, prices.costsBeside(cell));
        drives[cell] = drive;
    }

    /** The fall in summed posterior variance if this group were the next trial. */
    public double gain() {
        double gain = summedGain + receive.value / (1 + receiveGain.saturation * receive.value);
        for (int pool = 0; pool < falls.length; pool++) {
            gain += falls[pool].value / (1 + surprises[pool].value);
        }
        return gain;
    }

    /** Writes, for each cell that is not in the group, the gain with that cell added at full drive. */
    public void gainsIfAdded(double[] gains) {
        double saturation = receiveGain.saturation;
        double[] pulls = receive.pulls;
        double[] diagonal = receiveGain.diagonal;
        double value = receive.value;
        double[] alone = prices.gains;
        for (int cell = 0; cell < gains.length; cell++) {
            double form = value + efficacies[cell] * (2 * pulls[cell] + efficacies[cell] * diagonal[cell]);
            gains[cell] = summedGain + alone[cell] - costs[cell] + form / (1 + saturation * form);
        }
        for (int pool = 0; pool < falls.length; pool++) {
            addRatios(
                    gains,
                    falls[pool],
                    doubts.get(pool).fallDiagonal,
                    surprises[pool],
                    doubts.get(pool).surpriseDiagonal);
        }
    }

    private void addRatios(double[] gains, Form fall, double[] fallDiagonal, Form surprise, double[] surpriseDiagonal) {
        double[] above = fall.pulls;
        double[] below = surprise.pulls;
        double numerator = fall.value;
        double denominator = 1 + surprise.value;
        for (int cell = 0; cell < gains.length; cell++) {
            gains[cell] += (numerator + efficacies[cell] * (2 * above[cell] + efficacies[cell] * fallDiagonal[cell]))
                    / (denominator + efficacies[cell] * (2 * below[cell] + efficacies[cell] * surpriseDiagonal[cell]));
        }
    }

    /** A quadratic form's value at the drives, and its matrix times them. */
    private static final class Form {
        final double[] pulls;
        double value;

        Form(double[] offsetRow) {
            pulls = offsetRow.clone();
            value = offsetRow[offsetRow.length - 1];
        }

        void move(int cell, double step, double[] row) {
            value += step * (2 * pulls[cell] + step * row[cell]);
            Vectors.addScaled(pulls, step, row);
        }
    }
}
