package org.activestim.benchmarks;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.activestim.estimate.Connectivity;
import org.activestim.linalg.Matrix;
import org.activestim.recording.Stimulus;
import org.activestim.results.analysis.ListAccuracy;
import org.activestim.simulate.CalciumRecording;
import org.activestim.simulate.Circuit;
import org.activestim.simulate.CircuitFamily;
import org.activestim.simulate.Cortex;
import org.activestim.simulate.Trouble;
import org.activestim.simulate.spiking.ImagingNoise;
import org.activestim.simulate.spiking.SpikingWorld;

/**
 * How right the default fit is on worlds with a known answer, as Markdown tables. Arguments: a number of seeds, which
 * is 3 if left out, then the rows wanted, or none for all. Figures are means, with the range over the seeds.
 */
public final class AccuracyBenchmark {
    private static final int CELLS = 300;
    private static final int TRIALS = 2000;
    private static final int GROUP_SIZE = 15;
    private static final double BLANK_SHARE = 0.1;
    private static final int RANK = 10;
    private static final int SPIKING_CELLS = 100;
    private static final int SPIKING_GROUP_SIZE = 8;
    private static final int TRUTH_REPEATS = 400;
    private static final Path SHARED_DATA = Path.of("..", "shared", "data");

    /** {@code synaptic} counts an effect through other cells as false, and {@code causal} as true. */
    private record ListScore(ListAccuracy causal, ListAccuracy synaptic, String verdict) {}

    private record MatrixScore(double error, double coverage, String verdict) {}

    private AccuracyBenchmark() {}

    public static void main(String[] arguments) {
        List<String> wanted = new ArrayList<>(List.of(arguments));
        int seeds = !wanted.isEmpty() && wanted.get(0).matches("[1-9]\\d*") ? Integer.parseInt(wanted.remove(0)) : 3;
        Map<String, LongFunction<ListScore>> sparse = sparseWorlds();
        Map<String, LongFunction<MatrixScore>> families = new LinkedHashMap<>();
        for (CircuitFamily family : EnumSet.complementOf(EnumSet.of(CircuitFamily.CORTEX))) {
            families.put(family.key(), seed -> onFamily(family, seed));
        }
        if (!wanted.stream().allMatch(row -> sparse.containsKey(row) || families.containsKey(row))) {
            System.err.println("Give a number of seeds, then any of " + sparse.keySet() + " and " + families.keySet());
            System.exit(2);
        }
        if (!wanted.isEmpty()) {
            sparse.keySet().retainAll(wanted);
            families.keySet().retainAll(wanted);
        }
        printLists(sparse, seeds);
        printMatrices(families, seeds);
    }

    private static Map<String, LongFunction<ListScore>> sparseWorlds() {
        Map<String, LongFunction<ListScore>> worlds = new LinkedHashMap<>();
        worlds.put("none", seed -> onCortex(Set.of(), 0, seed));
        for (Trouble trouble : Trouble.values()) {
            worlds.put(trouble.key(), seed -> onCortex(Set.of(trouble), 0, seed));
        }
        worlds.put("usual", seed -> onCortex(Trouble.usual(), 0, seed));
        worlds.put("all", seed -> onCortex(EnumSet.allOf(Trouble.class), 0, seed));
        worlds.put("modes", seed -> onCortex(Trouble.usual(), 3, seed));
        worlds.put("recording", AccuracyBenchmark::onRecording);
        worlds.put("spiking-weak", seed -> onSpikes(SpikingWorld.Coupling.WEAK, seed));
        worlds.put("spiking-strong", seed -> onSpikes(SpikingWorld.Coupling.STRONG, seed));
        return worlds;
    }

    private static List<Stimulus> groups(int cells, int groupSize, long seed) {
        return Cortex.randomGroups(TRIALS, cells, groupSize, BLANK_SHARE, new Random(-seed));
    }

    private static ListScore onCortex(Set<Trouble> troubles, int modes, long seed) {
        Cortex cortex = Cortex.sparseWithModes(CELLS, modes, troubles, seed);
        List<Stimulus> groups = new ArrayList<>(groups(CELLS, GROUP_SIZE, seed));
        if (troubles.contains(Trouble.POWER)) {
            Random random = new Random(seed);
            groups.replaceAll(group -> Stimulus.fromDrives(Arrays.stream(group.toDrives(CELLS))
                    .map(drive -> drive == 0 ? 0 : random.nextInt(1, 4) / 3.0)
                    .toArray()));
        }
        DefaultFit fit = DefaultFit.of(cortex.run(groups));
        ListAccuracy list = ListAccuracy.of(fit.result().connections(), cortex);
        return new ListScore(list, list, fit.verdict());
    }

    private static ListScore onRecording(long seed) {
        Cortex cortex = Cortex.sparse(CELLS, Trouble.usual(), seed);
        CalciumRecording recording = CalciumRecording.of(cortex, groups(CELLS, GROUP_SIZE, seed), seed);
        DefaultFit fit = DefaultFit.of(recording);
        ListAccuracy list = new ListAccuracy(
                fit.result().connections(), fit.result().rois(), cortex.rois(), cortex::isConnected, recording.truth());
        return new ListScore(list, list, fit.verdict());
    }

    private static ListScore onSpikes(SpikingWorld.Coupling coupling, long seed) {
        boolean real = ImagingNoise.RECORDINGS.stream().allMatch(name -> Files.exists(SHARED_DATA.resolve(name)));
        if (!real) {
            System.err.println("There are no recordings in " + SHARED_DATA + ", so the imaging noise is synthetic.");
        }
        SpikingWorld world = new SpikingWorld(SPIKING_CELLS, coupling, seed);
        DefaultFit fit = DefaultFit.of(world.run(
                groups(SPIKING_CELLS, SPIKING_GROUP_SIZE, seed),
                real ? ImagingNoise.recordedIn(SHARED_DATA) : ImagingNoise.synthetic()));
        SpikingWorld.Truth truth = world.measure(TRUTH_REPEATS, false);
        return new ListScore(
                new ListAccuracy(
                        fit.result().connections(),
                        fit.result().rois(),
                        world.rois(),
                        (responder, sender) ->
                                world.synapses().get(responder, sender) != 0 || truth.isClear(responder, sender),
                        truth.effects()),
                new ListAccuracy(
                        fit.result().connections(),
                        fit.result().rois(),
                        world.rois(),
                        (responder, sender) -> world.synapses().get(responder, sender) != 0,
                        truth.effects()),
                fit.verdict());
    }

    private static MatrixScore onFamily(CircuitFamily family, long seed) {
        Random random = new Random(seed);
        Circuit circuit = family.generate(CELLS, RANK, random);
        DefaultFit fit = DefaultFit.of(circuit.run(groups(CELLS, GROUP_SIZE, seed), random));
        Connectivity estimate = fit.result().connectivity();
        Matrix deviations = estimate.uncertainty().orElseThrow();
        Matrix misses = estimate.effects().copy().addScaled(-1, circuit.effects());
        int held = 0;
        for (int responder = 0; responder < CELLS; responder++) {
            for (int sender = 0; sender < CELLS; sender++) {
                boolean holds = Math.abs(misses.get(responder, sender)) <= 1.96 * deviations.get(responder, sender);
                held += holds && responder != sender ? 1 : 0;
            }
        }
        return new MatrixScore(estimate.errorAgainst(circuit.effects()), held / (CELLS * (CELLS - 1.0)), fit.verdict());
    }

    private static void printLists(Map<String, LongFunction<ListScore>> worlds, int seeds) {
        if (!worlds.isEmpty()) {
            printHeader(
                    "World", "To find", "Found", "False, %", "Not a synapse, %", "Intervals that hold, %", "Verdict");
        }
        worlds.forEach((name, world) -> {
            List<ListScore> scores =
                    LongStream.rangeClosed(1, seeds).mapToObj(world).toList();
            printRow(
                    "`" + name + "`",
                    spread(scores, "%.0f", score -> score.causal.existing()),
                    spread(scores, "%.0f", score -> score.causal.found()),
                    spread(scores, "%.1f", score -> 100 * score.causal.falseShare()),
                    scores.get(0).causal == scores.get(0).synaptic
                            ? ""
                            : spread(scores, "%.1f", score -> 100 * score.synaptic.falseShare()),
                    spread(scores, "%.0f", score -> 100 * score.causal.coverage()),
                    tally(scores.stream().map(ListScore::verdict).toList()));
        });
    }

    private static void printMatrices(Map<String, LongFunction<MatrixScore>> families, int seeds) {
        if (!families.isEmpty()) {
            printHeader("Circuit", "Error", "Intervals that hold, % of all pairs", "Verdict");
        }
        families.forEach((name, family) -> {
            List<MatrixScore> scores =
                    LongStream.rangeClosed(1, seeds).mapToObj(family).toList();
            printRow(
                    "`" + name + "`",
                    spread(scores, "%.3f", MatrixScore::error),
                    spread(scores, "%.1f", score -> 100 * score.coverage),
                    tally(scores.stream().map(MatrixScore::verdict).toList()));
        });
    }

    private static <T> String spread(List<T> scores, String format, ToDoubleFunction<T> figure) {
        var values = scores.stream().mapToDouble(figure).summaryStatistics();
        String pattern = scores.size() > 1 ? format + " (" + format + " to " + format + ")" : format;
        return String.format(Locale.ROOT, pattern, values.getAverage(), values.getMin(), values.getMax());
    }

    private static String tally(List<String> verdicts) {
        return verdicts.stream()
                .filter(verdict -> !verdict.isEmpty())
                .collect(Collectors.groupingBy(verdict -> verdict, TreeMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .map(entry -> entry.getValue() + " " + entry.getKey())
                .collect(Collectors.joining(", "));
    }

    private static void printHeader(String... titles) {
        System.out.println();
        printRow(titles);
        System.out.println("|---".repeat(titles.length) + "|");
    }

    private static void printRow(String... cells) {
        System.out.println("| " + String.join(" | ", cells) + " |");
    }
}
