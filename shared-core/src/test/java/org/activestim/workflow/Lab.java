package org.activestim.workflow;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.activestim.formats.stimlog.LogWriter;
import org.activestim.formats.suite2p.Suite2pWriter;
import org.activestim.recording.Recording;
import org.activestim.recording.Roi;
import org.activestim.simulate.CalciumRecording;
import org.activestim.simulate.Circuit;
import org.activestim.simulate.CircuitFamily;

/** A small simulated experiment, whose traces a test may spoil before it saves them. */
final class Lab {
    static final int CELLS = 30;
    static final int TRIALS = 240;

    final CalciumRecording simulated;
    final float[][] fluorescence;
    final float[][] neuropil;
    final BitSet badFrames = new BitSet();
    int[] framesPerFolder = {};

    Lab(long circuitSeed, long seed) {
        Circuit circuit = CircuitFamily.HUBS.generate(CELLS, 2, new Random(circuitSeed));
        simulated =
                new CalciumRecording(circuit, CalciumRecording.randomGroups(TRIALS, CELLS, 4, new Random(seed)), seed);
        fluorescence = IntStream.range(0, CELLS)
                .mapToObj(simulated.recording()::fluorescence)
                .toArray(float[][]::new);
        neuropil = IntStream.range(0, CELLS)
                .mapToObj(simulated.recording()::neuropil)
                .toArray(float[][]::new);
    }

    Recording recording() {
        return Recording.builder(simulated.recording().segmentation(), fluorescence)
                .neuropil(neuropil)
                .badFrames(badFrames)
                .framesPerFolder(framesPerFolder)
                .frameRateHertz(CalciumRecording.FRAME_RATE_HERTZ)
                .build();
    }

    /** Writes {@code suite2p} and {@code log.csv}. */
    Inputs.Builder save(Path folder) {
        Suite2pWriter.write(folder.resolve("suite2p/plane0"), recording(), new BitSet());
        LogWriter.write(
                folder.resolve("log.csv"),
                simulated.log(),
                simulated.recording().rois());
        return Inputs.builder()
                .suite2p(List.of(folder.resolve("suite2p")))
                .stimlogs(List.of(folder.resolve("log.csv")));
    }

    /** A log of some of the trials, with a row for each onset and target. */
    Path writeLog(Path file, int from, int to, String header, BiFunction<Integer, Roi, String> row) throws IOException {
        List<String> lines = new ArrayList<>(List.of(header + ",duration"));
        for (int trial = from; trial < to; trial++) {
            for (int target = 0; target < simulated.log().stimulus(trial).size(); target++) {
                Roi roi = simulated
                        .recording()
                        .rois()
                        .get(simulated.log().stimulus(trial).cell(target));
                lines.add(row.apply(simulated.log().onsetFrame(trial), roi) + "," + CalciumRecording.LIGHT_FRAMES);
            }
        }
        return Files.write(file, lines);
    }
}
