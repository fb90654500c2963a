package org.activestim.estimate.bayes;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.activestim.estimate.Connectivity;
import org.activestim.estimate.bayes.data.DistanceRings;
import org.activestim.estimate.bayes.data.PiecewiseLinear;
import org.activestim.estimate.bayes.firing.InferredFiring;
import org.activestim.estimate.bayes.nuisance.ResponseSaturation;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Stimulus;
import org.activestim.task.Internal;

/**
 * The whole model's mean response of rested cells to a group: offset + light + own responses + input + bend(input), where
 * input = H x, and x is the drive after the power curve, with the neighbours that stray light reaches. Immutable.
 */
@Internal
public final class ResponseModel {
    /** Each cell's response to any light. */
    public final double[] light;

    /** Two rows: drives, and the share of a full response that each gives. */
    public final Matrix powerCurve;

    /** One row for each neighbour of each target: the target, the neighbour, its light, and the firing that gives. */
    public final Matrix strayLight;

    /** Cells x 5 each: inputs, and what saturation adds at each. A cell without it has all zeros. */
    public final Matrix bendInputs;

    public final Matrix bendValues;

    private final Connectivity connectivity;
    private final Matrix bySender;
    private final int[][] strayRows;

    public ResponseModel(
            Connectivity connectivity,
            double[] light,
            Matrix powerCurve,
            Matrix strayLight,
            Matrix bendInputs,
            Matrix bendValues) {
        this.connectivity = connectivity;
        this.light = light.clone();
        this.powerCurve = powerCurve.freeze();
        this.strayLight = strayLight.freeze();
        this.bendInputs = bendInputs.freeze();
        this.bendValues = bendValues.freeze();
        bySender = connectivity.effects().transposed();
        Map<Integer, List<Integer>> rows = IntStream.range(0, strayLight.rows())
                .boxed()
                .collect(Collectors.groupingBy(row -> (int) strayLight.get(row, 0)));
        strayRows = new int[light.length][];
        Arrays.setAll(
                strayRows,
                cell -> rows.getOrDefault(cell, Collections.emptyList()).stream()
                        .mapToInt(Integer::intValue)
                        .toArray());
    }

    /** H u + offset, for a fit that has nothing more. */
    public static ResponseModel linear(Connectivity connectivity) {
        int cells = connectivity.rois().size();
        return new ResponseModel(
                connectivity,
                new double[cells],
                new Matrix(2, 2, new double[] {0, 1, 0, 1}),
                new Matrix(0, 4),
                new Matrix(cells, 5),
                new Matrix(cells, 5));
    }

    static ResponseModel of(Connectivity connectivity, double[] light, TrialTerms terms, double[] inputShifts) {
        InferredFiring.Rig rig = terms.firing.rig;
        DistanceRings rings = terms.seen.rings;
        DoubleStream.Builder stray = DoubleStream.builder();
        for (int target = 0; target < light.length; target++) {
            for (int place = 0; place < rings.neighbours[target].length; place++) {
                int other = rings.neighbours[target][place];
                double reach = rig.stray.reach(target, place);
                if (reach > 0) {
                    stray.add(target)
                            .add(other)
                            .add(reach)
                            .add(terms.firing.direct.isSilent(other) ? 0 : reach * terms.transmission.stray);
                }
            }
        }
        double[] entries = stray.build().toArray();
        Matrix inputs = new Matrix(light.length, 5);
        Matrix values = new Matrix(light.length, 5);
        for (int cell = 0; cell < light.length; cell++) {
            ResponseSaturation.Bend bend = terms.saturation.of(cell);
            if (bend != null) {
                double shift = inputShifts[cell];
                inputs.setRow(
                        cell,
                        Arrays.stream(bend.inputs).map(input -> input + shift).toArray());
                values.setRow(cell, bend.values);
            }
        }
        Matrix power = Matrix.of(
                2, rig.power.drives.length, (row, knot) -> (row == 0 ? rig.power.drives : rig.power.responses)[knot]);
        return new ResponseModel(
                connectivity, light, power, new Matrix(entries.length / 4, 4, entries), inputs, values);
    }

    public Connectivity connectivity() {
        return connectivity;
    }

    /** One response for each unit. */
    public double[] predict(Stimulus group) {
        double[] responses = connectivity.offset();
        if (group.isBlank()) {
            return responses;
        }
        double[] lit = new double[responses.length];
        double[] fired = new double[responses.length];
        double[] drives = Vectors.of(
                group.size(),
                target -> PiecewiseLinear.interpolate(powerCurve.row(0), powerCurve.row(1), group.drive(target)));
        for (int target = 0; target < drives.length; target++) {
            for (int row : strayRows[group.cell(target)]) {
                int other = (int) strayLight.get(row, 1);
                lit[other] = Math.min(lit[other] + drives[target] * strayLight.get(row, 2), 1);
                fired[other] = Math.min(fired[other] + drives[target] * strayLight.get(row, 3), 1);
            }
        }
        for (int target = 0; target < drives.length; target++) {
            lit[group.cell(target)] = drives[target];
            fired[group.cell(target)] = drives[target];
        }
        double[] inputs = bySender.transposeTimes(fired);
        for (int cell = 0; cell < responses.length; cell++) {
            double direct = bySender.get(cell, cell);
            double input = inputs[cell] - direct * fired[cell];
            boolean bends = bendInputs.get(cell, 0) < bendInputs.get(cell, 1);
            responses[cell] += light[cell]
                    + direct * lit[cell]
                    + input
                    + (bends ? PiecewiseLinear.bendAt(bendInputs.row(cell), bendValues.row(cell), input) : 0);
        }
        return responses;
    }
}
