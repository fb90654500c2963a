package org.activestim.workflow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Recording;
import org.activestim.recording.Stimulus;
import org.activestim.recording.StimulusLog;
import org.activestim.recording.Trials;
import org.activestim.recording.Verdict;
import org.activestim.task.BadInputException;

/**
 * Finds trials that would be counted twice, which makes chance look like evidence. Blocks may repeat a protocol, so
 * the groups alone prove nothing: a trial is known by its moment in its recording, or by the noise in its responses.
 */
final class RepeatedTrials {
    private static final int FINGERPRINTS = 4;
    /** From the start only, so that a journal is still known after its run was resumed. */
    private static final int FINGERPRINT_FRAMES = 200;

    private static final int SAME_MOMENT_FRAMES = 3;
    /** Equal responses are no coincidence once there are this many counts, or a quarter as many measured values. */
    private static final int CONVINCING_COUNTS = 48;

    private static final int LONGEST_RUN = 200;
    private static final int RESPONSES_COMPARED = 60;
    private static final int SHORTEST_RUN = 5;
    private static final int MOST_CANDIDATES = 16;
    /** In mean absolute deviations. Two draws of pure noise differ by 1.2 in the median. */
    private static final double NEARLY_EQUAL = 0.25;

    private static final String CURE = "Give each trial once: a fit of several blocks already holds the earlier ones.";

    private RepeatedTrials() {}

    /** The {@link TrialContext#origins} of a log's trials. The least of the cells' hashes outlast most changes to the list of cells. */
    static Matrix originsOf(Recording recording, StimulusLog log) {
        double[] prints = IntStream.range(0, recording.cellCount())
                .mapToObj(recording::fluorescence)
                .map(trace -> IntStream.range(0, trace.length)
                        .mapToDouble(frame -> trace[frame])
                        .filter(Double::isFinite)
                        .limit(FINGERPRINT_FRAMES)
                        .toArray())
                .filter(start -> Arrays.stream(start).anyMatch(value -> value != start[0]))
                .mapToDouble(start -> (double) (hash(start) >>> 12))
                .sorted()
                .limit(FINGERPRINTS)
                .toArray();
        return Matrix.of(
                log.count(),
                1 + FINGERPRINTS,
                (trial, column) -> column == 0
                        ? log.onsetFrame(trial)
                        : column <= prints.length ? prints[column - 1] : Double.NaN);
    }

    /** Refuses inputs that surely share trials, and returns the lesser doubts. The inputs have the same cells. */
    static List<Verdict> find(List<Trials> inputs, List<String> names) {
        List<Verdict> doubts = new ArrayList<>();
        List<long[]> runs = inputs.stream().map(RepeatedTrials::runHashes).collect(Collectors.toList());
        for (int later = 0; later < inputs.size(); later++) {
            long[] own =
                    Arrays.stream(runs.get(later)).filter(hash -> hash != 0).toArray();
            long copies = own.length - Arrays.stream(own).distinct().count();
            if (copies > 0) {
                doubts.add(new Verdict(
                        Verdict.Level.CAUTION,
                        "At least " + copies + " trials of " + names.get(later)
                                + " are exact copies of others in it, and count twice.",
                        "Remove the duplicates."));
            }
            for (int earlier = 0; earlier < later; earlier++) {
                Trials one = inputs.get(earlier);
                Trials other = inputs.get(later);
                String pair = names.get(earlier) + " and " + names.get(later);
                Set<Long> seen = Arrays.stream(runs.get(earlier)).boxed().collect(Collectors.toSet());
                long shared = Math.max(
                        atTheSameMoments(one, other),
                        Arrays.stream(own).filter(seen::contains).count());
                if (shared > 0) {
                    throw new BadInputException(pair + " hold some of the same trials (" + shared
                            + " or more), which would count twice. " + CURE);
                }
                if (nearlyEqual(one, other)) {
                    doubts.add(new Verdict(
                            Verdict.Level.CAUTION,
                            pair
                                    + " seem to hold some of the same trials, which would count twice: the same groups in the same order have nearly the same noise.",
                            CURE));
                }
            }
        }
        return doubts;
    }

    private static long atTheSameMoments(Trials one, Trials other) {
        Map<Double, TreeSet<Double>> ofRecording = new HashMap<>();
        for (int trial = 0; trial < one.count(); trial++) {
            double[] origin = one.context().origins().row(trial);
            for (double print : fingerprints(origin)) {
                ofRecording.computeIfAbsent(print, absent -> new TreeSet<>()).add(origin[0]);
            }
        }
        return Indices.count(other.count(), trial -> {
            double[] origin = other.context().origins().row(trial);
            return Arrays.stream(fingerprints(origin))
                    .mapToObj(ofRecording::get)
                    .filter(Objects::nonNull)
                    .anyMatch(onsets -> !onsets.subSet(origin[0] - SAME_MOMENT_FRAMES, origin[0] + SAME_MOMENT_FRAMES)
                            .isEmpty());
        });
    }

    private static double[] fingerprints(double[] origin) {
        return Arrays.stream(origin).skip(1).filter(Double::isFinite).toArray();
    }

    /** For each trial, a hash of the shortest run from it whose responses cannot recur by chance; or 0. */
    private static long[] runHashes(Trials trials) {
        long[] hashes = new long[trials.count()];
        int[] evidence = new int[hashes.length];
        for (int trial = 0; trial < hashes.length; trial++) {
            double[] row = trials.responses().row(trial);
            hashes[trial] = hash(row);
            for (int cell = 0; cell < row.length && evidence[trial] < CONVINCING_COUNTS; cell++) {
                evidence[trial] +=
                        row[cell] == 0 || Double.isNaN(row[cell]) ? 0 : row[cell] == Math.rint(row[cell]) ? 1 : 4;
            }
        }
        long[] runs = new long[hashes.length];
        for (int start = 0; start < runs.length; start++) {
            long hash = 0;
            int gathered = 0;
            for (int trial = start;
                    trial < Math.min(runs.length, start + LONGEST_RUN) && gathered < CONVINCING_COUNTS;
                    trial++) {
                hash = mix(hash, hashes[trial]);
                gathered += evidence[trial];
            }
            runs[start] = gathered < CONVINCING_COUNTS ? 0 : hash;
        }
        return runs;
    }

    /** For trials that were measured twice from other traces, or by an earlier release that noted no origins. */
    private static boolean nearlyEqual(Trials one, Trials other) {
        double[] spreads = ResponseUnits.spreads(one);
        int length = Math.max(SHORTEST_RUN, 2 * RESPONSES_COMPARED / spreads.length);
        Map<List<Stimulus>, List<Integer>> starts = new HashMap<>();
        for (int start = 0; start + length <= one.count(); start++) {
            starts.computeIfAbsent(one.stimuli().subList(start, start + length), absent -> new ArrayList<>())
                    .add(start);
        }
        for (int start = 0; start + length <= other.count(); start += length) {
            int from = start;
            if (starts.getOrDefault(other.stimuli().subList(from, from + length), Collections.emptyList()).stream()
                    .limit(MOST_CANDIDATES)
                    .anyMatch(candidate -> difference(one, candidate, other, from, length, spreads) < NEARLY_EQUAL)) {
                return true;
            }
        }
        return false;
    }

    /** The median over the cells that were spared; NaN with too few. Equal counts prove nothing. */
    private static double difference(
            Trials one, int start, Trials other, int otherStart, int length, double[] spreads) {
        double[] differences = IntStream.range(0, length * spreads.length)
                .mapToDouble(at -> {
                    int step = at / spreads.length;
                    int cell = at % spreads.length;
                    double first = one.responses().get(start + step, cell);
                    double second = other.responses().get(otherStart + step, cell);
                    return one.stimuli().get(start + step).driveOf(cell) > 0 || first == second
                            ? Double.NaN
                            : Math.abs(first - second) / spreads[cell];
                })
                .filter(Double::isFinite)
                .toArray();
        return differences.length < RESPONSES_COMPARED ? Double.NaN : Vectors.median(differences);
    }

    /** In single precision, so that a copy is known whichever it was saved in. */
    private static long hash(double[] values) {
        long hash = 0;
        for (double value : values) {
            hash = mix(hash, Float.floatToIntBits((float) value));
        }
        return hash;
    }

    private static long mix(long hash, long value) {
        long mixed = (hash + value + 1) * 0x9e3779b97f4a7c15L;
        return mixed ^ (mixed >>> 29);
    }
}
