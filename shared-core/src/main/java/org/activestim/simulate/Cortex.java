package org.activestim.simulate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.recording.TrialContext;
import org.activestim.recording.Trials;
import org.activestim.task.Internal;

/**
 * A {@link Circuit} under a rig, with any set of {@link Trouble}s. Like an animal, it goes on from the trials before.
 *
 * <pre>z = D f + c tanh(W f / c) + startle [any light] + background + noise</pre>
 *
 * where f is the {@link SimulatedFiring}, D and W are the circuit's effects on and off the diagonal, and the ceiling c is
 * infinite without saturation. With no trouble this is the circuit itself. One pixel of its ROIs is one micron.
 */
@Internal
public final class Cortex {
    public static final double TRIAL_SECONDS = 0.75;
    public static final String COVARIATE = "running";

    /** With {@link Trouble#STEPS}, a long run is cut into blocks of this many trials. */
    public static final int BLOCK_TRIALS = 500;

    /** About twice a typical connection. */
    private static final double CEILING = 0.6;

    private final Circuit circuit;
    private final Set<Trouble> troubles;
    private final long tissueSeed;
    private final SimulatedFiring firing;
    private final Background background;
    private final Random noise;
    private final Random chance;
    private Matrix latestFiring;
    private int trialCount;
    private int block = -1;

    private Cortex(Circuit circuit, Collection<Trouble> troubles, long tissueSeed, long noiseSeed) {
        this.circuit = circuit;
        this.troubles = EnumSet.noneOf(Trouble.class);
        this.troubles.addAll(troubles);
        this.tissueSeed = tissueSeed;
        Random tissue = new Random(tissueSeed);
        firing = new SimulatedFiring(circuit.rois(), this.troubles, tissue);
        background = new Background(circuit.cellCount(), this.troubles, tissue);
        noise = new Random(noiseSeed);
        chance = new Random(new SplittableRandom(noiseSeed).nextLong());
        latestFiring = new Matrix(0, circuit.cellCount());
    }

    /** Any wiring. The same seed gives the same cells, whichever troubles are on. */
    public static Cortex of(Circuit circuit, Collection<Trouble> troubles, long seed) {
        SplittableRandom seeds = new SplittableRandom(seed);
        return new Cortex(circuit, troubles, seeds.nextLong(), seeds.nextLong());
    }

    /** Sparse, local wiring under Dale's law. */
    public static Cortex sparse(int cellCount, Collection<Trouble> troubles, long seed) {
        return sparseWithModes(cellCount, 0, troubles, seed);
    }

    /** The same, with modes that each tie an eighth of the senders to an eighth of the responders. */
    public static Cortex sparseWithModes(int cellCount, int modes, Collection<Trouble> troubles, long seed) {
        Random random = new Random(new SplittableRandom(seed).split().nextLong());
        return of(CorticalWiring.generate(cellCount, modes, random), troubles, seed);
    }

    /** The same tissue before its first trial, with other noise. */
    public Cortex afresh(long noiseSeed) {
        return new Cortex(circuit, troubles, tissueSeed, noiseSeed);
    }

    /** Groups drawn without regard to one another, each trial being blank with this chance. */
    public static List<Stimulus> randomGroups(
            int count, int cellCount, int groupSize, double blankShare, Random random) {
        List<Stimulus> groups = new ArrayList<>(CalciumRecording.randomGroups(count, cellCount, groupSize, random));
        groups.replaceAll(group -> random.nextDouble() < blankShare ? Stimulus.BLANK : group);
        return groups;
    }

    /** A new block of trials, {@link #TRIAL_SECONDS} apart, with their times, blocks and any covariate. */
    public Trials run(List<Stimulus> groups) {
        int count = groups.size();
        Matrix responses = new Matrix(count, cellCount());
        latestFiring = new Matrix(count, cellCount());
        double[] seconds = new double[count];
        int[] blocks = new int[count];
        double[] running = new double[count];
        for (int trial = 0; trial < count; trial++) {
            if (trial == 0 || (trial % BLOCK_TRIALS == 0 && troubles.contains(Trouble.STEPS))) {
                block++;
                background.beginBlock(chance);
            }
            seconds[trial] = TRIAL_SECONDS * trialCount++;
            double[] fired = fire(groups.get(trial).toDrives(cellCount()), seconds[trial]);
            double[] response = circuit.noise(noise);
            Vectors.addScaled(response, 1, evoked(fired, !groups.get(trial).isBlank()));
            Vectors.addScaled(response, 1, baseline(seconds[trial]));
            background.addFluctuations(response, TRIAL_SECONDS, chance);
            responses.setRow(trial, response);
            latestFiring.setRow(trial, fired);
            blocks[trial] = block;
            running[trial] = background.running();
        }
        TrialContext context = TrialContext.inOrder(count).withSeconds(seconds).withBlocks(blocks);
        if (troubles.contains(Trouble.COVARIATE)) {
            context = context.withCovariates(Collections.singletonList(COVARIATE), new Matrix(count, 1, running));
        }
        return new Trials(rois(), groups, responses).withContext(context);
    }

    /** For a caller that keeps the time: who fires under these drives. It tires them. Times must not fall. */
    public double[] fire(double[] drives, double seconds) {
        double[] fired = firing.fire(drives, seconds, chance);
        Arrays.setAll(fired, cell -> fired[cell] == 0 ? 0 : circuit.transmitted(fired[cell], chance));
        return fired;
    }

    /** The response that this firing and the light itself cause, without noise. */
    public double[] evoked(double[] fired, boolean lit) {
        double[] response = new double[fired.length];
        for (int cell = 0; cell < fired.length; cell++) {
            if (fired[cell] != 0) {
                circuit.addEffectsOf(cell, fired[cell], response);
            }
        }
        for (int cell = 0; troubles.contains(Trouble.SATURATION) && cell < fired.length; cell++) {
            double direct = fired[cell] * circuit.effects().get(cell, cell);
            response[cell] = direct + saturated(response[cell] - direct);
        }
        Vectors.addScaled(response, lit ? 1 : 0, background.startle);
        return response;
    }

    /** The drift of each cell at this time, and its step in this block. */
    public double[] baseline(double seconds) {
        return background.baseline(seconds);
    }

    Circuit circuit() {
        return circuit;
    }

    /** Positions are in microns. */
    public Rois rois() {
        return circuit.rois();
    }

    public int cellCount() {
        return circuit.cellCount();
    }

    /** Row i, column j: cell i's mean response when rested cell j alone is aimed at, without stray light or startle. */
    public Matrix truth() {
        return Matrix.of(cellCount(), cellCount(), (responder, sender) -> {
            double effect = circuit.effects().get(responder, sender);
            return firing.success[sender] * (responder == sender ? effect : saturated(effect));
        });
    }

    /** Whether a list should hold this pair. A sender that never fires has no connection that could be found. */
    public boolean isConnected(int responder, int sender) {
        return firing.success[sender] > 0 && circuit.isConnected(responder, sender);
    }

    /** Whether most pairs are unconnected, so that a list of connections can be wrong. */
    public boolean isSparse() {
        long pairs = (long) cellCount() * (cellCount() - 1);
        long connected = IntStream.range(0, cellCount())
                .mapToLong(responder -> Indices.count(cellCount(), sender -> circuit.isConnected(responder, sender)))
                .sum();
        return 4 * connected < pairs;
    }

    public double distanceMicrons(int cell, int other) {
        return rois().get(cell).distancePixels(rois().get(other));
    }

    /** Each cell's chance of firing at full drive. */
    public double[] successRates() {
        return firing.success.clone();
    }

    /** Each cell's answer to any light. */
    public double[] startle() {
        return background.startle.clone();
    }

    /** The distance at which a neighbour catches half of a target's light; 0 without spill. */
    public double reachMicrons() {
        return firing.reachMicrons;
    }

    /** The time constant of a tired cell's recovery; 0 without fatigue. */
    public double recoverySeconds() {
        return firing.recoverySeconds;
    }

    /** Trials x cells: the firing in the latest {@link #run}, 1 for a rested cell at full drive. */
    public Matrix latestFiring() {
        return latestFiring.freeze();
    }

    private double saturated(double input) {
        return troubles.contains(Trouble.SATURATION) ? CEILING * Math.tanh(input / CEILING) : input;
    }
}
