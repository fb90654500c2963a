package org.activestim.fiji.figures;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.activestim.figure.ColourBar;
import org.activestim.figure.FieldLayout;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.MatrixLayout;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.results.Connections;
import org.activestim.results.DistanceProfile;
import org.activestim.results.FitResult;
import org.activestim.task.BadInputException;
import org.activestim.workflow.stacks.Planes;
import org.jspecify.annotations.Nullable;

/** A fit, with what its views share and what does not change as the user clicks. */
public final class OpenFit {
    /** Any false-discovery rate up to this one is applied at once. */
    public static final double HIGHEST_QUICK_RATE = 0.2;

    final FitResult result;
    final ColourBar colours;
    final FieldLayout layout;
    private final Path folder;
    private final BitSet targeted = new BitSet();
    private final Connections candidates;
    private @Nullable DistanceProfile profile;

    public OpenFit(FitResult result, Path folder) {
        this.result = result;
        this.folder = folder;
        colours = ColourBar.signed(ColourBar.limitFor(result), "Effect");
        layout = new FieldLayout(result.rois(), result.field());
        candidates = result.connections()
                .atRate(Math.max(HIGHEST_QUICK_RATE, result.connections().falseDiscoveryRate()));
        if (result.trials().isPresent()) {
            for (Stimulus group : result.trials().get().stimuli()) {
                group.cells().forEach(targeted::set);
            }
        } else {
            IntStream.of(axes().targetUnits()).forEach(targeted::set);
        }
    }

    public Path folder() {
        return folder;
    }

    public FitResult result() {
        return result;
    }

    public Rois rois() {
        return result.rois();
    }

    /** Whether the estimator gave standard deviations, without which no pair can be tested. */
    public boolean isTested() {
        return result.connectivity().uncertainty().isPresent();
    }

    public int[] planes() {
        return Planes.of(rois().recorded());
    }

    /** Refuses an ROI number that is not in the fit. */
    public int cellOf(String key, int roiNumber) {
        int cell = rois().cellOf(roiNumber);
        if (cell < 0) {
            throw new BadInputException(key + " is " + roiNumber + ", but that ROI is not among the cells of this fit."
                    + " Give one of the numbers in rois.npy, which run from " + number(0) + " to "
                    + number(axes().recordedCount() - 1) + ".");
        }
        return cell;
    }

    /** Which units are the rows and the columns of the matrix. */
    public MatrixLayout axes() {
        return rois().layout();
    }

    /** The target that connections.csv gives this number; refuses any other. */
    public int targetOf(String key, int number) {
        int unit = axes().unitOfTarget(number);
        if (unit < 0 && !axes().isSquare()) {
            throw new BadInputException(
                    key + " is " + number
                            + ", but this fit has no such target. Give one of the numbers in the stimulated_roi column of connections.csv.");
        }
        return unit < 0 ? cellOf(key, number) : unit;
    }

    /** Of a recorded cell. */
    public int number(int cell) {
        return rois().get(cell).number();
    }

    boolean wasTargeted(int cell) {
        return targeted.get(cell);
    }

    Connections at(double rate) {
        return candidates.atRate(rate);
    }

    double effect(int responder, int stimulated) {
        return result.connectivity().effects().get(responder, stimulated);
    }

    /** NaN where the estimator gives none. */
    double deviation(int responder, int stimulated) {
        return result.connectivity()
                .uncertainty()
                .map(matrix -> matrix.get(responder, stimulated))
                .orElse(Double.NaN);
    }

    int strongestSender() {
        Matrix effects = result.connectivity().effects();
        double[] strength = new double[effects.columns()];
        for (int responder = 0; responder < axes().recordedCount(); responder++) {
            for (int cell = 0; cell < strength.length; cell++) {
                strength[cell] += cell == responder ? 0 : effects.get(responder, cell) * effects.get(responder, cell);
            }
        }
        return axes().unitOf(largest(Vectors.of(axes().targetCount(), column -> strength[axes().unitOf(column)])));
    }

    /** The other cell whose response to this one is surest, or else largest. */
    int surestResponder(int stimulated) {
        return largest(Vectors.of(
                axes().recordedCount(),
                cell -> cell == stimulated
                        ? -1
                        : Math.abs(effect(cell, stimulated))
                                / (deviation(cell, stimulated) > 0 ? deviation(cell, stimulated) : 1)));
    }

    /** The target with the largest effect on this cell, itself aside. */
    int strongestSenderTo(int responder) {
        return axes().unitOf(largest(Vectors.of(
                axes().targetCount(),
                column ->
                        axes().unitOf(column) == responder ? -1 : Math.abs(effect(responder, axes().unitOf(column))))));
    }

    /** Whether any target's distance to the recorded cells is known. */
    boolean hasDistances() {
        return layout.isReal() && targeted.stream().anyMatch(axes()::isRecorded);
    }

    /** Cells that were never stimulated would only pull it towards zero. */
    synchronized DistanceProfile profile() {
        if (profile == null) {
            profile = new DistanceProfile(
                    result.connectivity(),
                    targeted.stream().filter(axes()::isRecorded).toArray());
        }
        return profile;
    }

    private static int largest(double[] values) {
        return IntStream.range(0, values.length)
                .boxed()
                .max(Comparator.comparingDouble(index -> values[index]))
                .orElse(0);
    }
}
