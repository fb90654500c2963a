package org.activestim.fiji.figures;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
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
    final double colourLimit;
    final FieldLayout layout;
    private final Path folder;
    private final BitSet targeted = new BitSet();
    private final Connections candidates;
    private @Nullable DistanceProfile profile;

    public OpenFit(FitResult result, Path folder) {
        this.result = result;
        this.folder = folder;
        colourLimit = ColourScale.limitFor(result);
        layout = new FieldLayout(result.rois(), result.field());
        candidates = result.connections()
                .atRate(Math.max(HIGHEST_QUICK_RATE, result.connections().falseDiscoveryRate()));
        if (result.trials().isPresent()) {
            for (Stimulus group : result.trials().get().stimuli()) {
                IntStream.range(0, group.size()).map(group::cell).forEach(targeted::set);
            }
        } else {
            targeted.set(0, rois().size());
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
        return Planes.of(rois());
    }

    /** Refuses an ROI number that is not in the fit. */
    public int cellOf(String key, int roiNumber) {
        int cell = rois().cellOf(roiNumber);
        if (cell < 0) {
            throw new BadInputException(key + " is " + roiNumber + ", but that ROI is not among the cells of this fit."
                    + " Give one of the numbers in rois.npy, which run from " + number(0) + " to "
                    + number(rois().size() - 1) + ".");
        }
        return cell;
    }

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
        for (int responder = 0; responder < strength.length; responder++) {
            for (int cell = 0; cell < strength.length; cell++) {
                strength[cell] += cell == responder ? 0 : effects.get(responder, cell) * effects.get(responder, cell);
            }
        }
        return largest(strength);
    }

    /** The other cell whose response to this one is surest, or else largest. */
    int surestResponder(int stimulated) {
        return largest(Vectors.of(
                rois().size(),
                cell -> cell == stimulated
                        ? -1
                        : Math.abs(effect(cell, stimulated))
                                / (deviation(cell, stimulated) > 0 ? deviation(cell, stimulated) : 1)));
    }

    /** Cells that were never stimulated would only pull it towards zero. */
    synchronized DistanceProfile profile() {
        if (profile == null) {
            profile =
                    new DistanceProfile(result.connectivity(), targeted.stream().toArray());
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
