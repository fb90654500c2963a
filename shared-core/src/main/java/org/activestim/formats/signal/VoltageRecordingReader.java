package org.activestim.formats.signal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.formats.InputFile;
import org.activestim.formats.bruker.TSeries;
import org.activestim.formats.stimlog.LogContext;
import org.activestim.formats.stimlog.OnsetReader;
import org.activestim.task.BadInputException;
import org.activestim.task.Internal;

/**
 * PrairieView's VoltageRecording, or any table like it: {@code Time(ms)} and then a column for each channel. A T-series
 * has one for each cycle, each timed from that cycle's start. The first brings the others with it.
 */
@Internal
public final class VoltageRecordingReader implements OnsetReader {
    /** The cycles are laid this far apart on one clock, which is longer than any of them. */
    private static final double CYCLE_SECONDS = 1 << 17;

    @Override
    public String format() {
        return "a PrairieView VoltageRecording";
    }

    @Override
    public Confidence recognise(InputFile file) {
        return Confidence.certainIf(SampleTable.startsWith(file.startAsAscii()));
    }

    @Override
    public double[] onsetFrames(InputFile file, LogContext context) {
        SortedMap<Integer, Path> files = TSeries.cyclesWith(file.path());
        int own = files.keySet().stream()
                .filter(cycle -> file.path().equals(files.get(cycle)))
                .findFirst()
                .orElse(1);
        Optional<TSeries> frames = context.frameTimesFor(file.path());
        if (files.size() > 1 && own == files.firstKey()) {
            List<Path> paths = new ArrayList<>(files.values());
            RecordedTriggers all = joined(paths, context);
            Optional<DoubleUnaryOperator> placing = byFrameTimes(frames, new ArrayList<>(files.keySet()));
            if (!placing.isPresent()) {
                placing = byMovieFiles(paths.size(), context);
            }
            if (placing.isPresent() || all.hasClockThatFits(context)) {
                context.note("The VoltageRecordings of all " + paths.size() + " cycles of the T-series were read.");
                return all.onsetFrames(context, context::note, placing.orElse(null));
            }
        }
        Optional<DoubleUnaryOperator> placing = byFrameTimes(frames, Arrays.asList(own));
        if (files.size() > 1 || (own > 1 && !placing.isPresent())) {
            context.doubt(
                    file.path().getFileName() + " covers only cycle " + own + " of its T-series"
                            + files.values().stream()
                                    .filter(other -> !other.equals(file.path()))
                                    .findFirst()
                                    .map(other -> ", and " + other.getFileName() + " was not read.")
                                    .orElse("."),
                    "Unless the recording is that cycle alone, give the first cycle's file, with the recording's XML beside it.");
        }
        // PrairieView can start the signal with the first frame, so a missing clock is usual.
        return alone(file, context).onsetFrames(context, context::note, placing.orElse(null));
    }

    private static RecordedTriggers alone(InputFile file, LogContext context) {
        return RecordedTriggers.of(file, context, path -> new SampleTable(file).pulses());
    }

    private static RecordedTriggers joined(List<Path> paths, LogContext context) {
        List<List<Pulses>> cycles = paths.stream()
                .map(path -> alone(new InputFile(path), context).channels)
                .collect(Collectors.toList());
        for (int cycle = 1; cycle < cycles.size(); cycle++) {
            if (!namesOf(cycles.get(cycle)).equals(namesOf(cycles.get(0)))) {
                throw BadInputException.in(
                        paths.get(cycle),
                        "has other channels than " + paths.get(0).getFileName()
                                + ". Move it away, or give the onsets of all cycles as a list.");
            }
        }
        List<Pulses> channels = new ArrayList<>();
        for (Pulses first : cycles.get(0)) {
            int channel = channels.size();
            double[] seconds = IntStream.range(0, cycles.size())
                    .boxed()
                    .flatMapToDouble(cycle -> Arrays.stream(cycles.get(cycle).get(channel).seconds)
                            .map(time -> cycle * CYCLE_SECONDS + time))
                    .toArray();
            channels.add(new Pulses(first.name, seconds, first.restsHigh));
        }
        return new RecordedTriggers(paths.get(0), channels);
    }

    private static List<String> namesOf(List<Pulses> channels) {
        return channels.stream().map(channel -> channel.name).collect(Collectors.toList());
    }

    private static Optional<DoubleUnaryOperator> byFrameTimes(Optional<TSeries> listed, List<Integer> cycles) {
        return listed.filter(frames ->
                        cycles.stream().allMatch(cycle -> frames.startOf(cycle).isPresent()))
                .map(frames -> time -> {
                    int cycle = cycleAt(time, cycles.size());
                    double start = frames.startOf(cycles.get(cycle)).orElse(0);
                    return frames.framesAt(new double[] {start + time - cycle * CYCLE_SECONDS})[0];
                });
    }

    /** Where Suite2p read one movie for each cycle. */
    private static Optional<DoubleUnaryOperator> byMovieFiles(int cycles, LogContext context) {
        int[] lengths = context.recording().framesPerFile();
        if (lengths.length != cycles) {
            return Optional.empty();
        }
        return Optional.of(time -> {
            int cycle = cycleAt(time, cycles);
            double within = (time - cycle * CYCLE_SECONDS) * context.frameRateHertz();
            return Arrays.stream(lengths, 0, cycle).asLongStream().sum() + Math.min(within, lengths[cycle]);
        });
    }

    private static int cycleAt(double seconds, int cycles) {
        return (int) Math.max(0, Math.min(cycles - 1, Math.floor((seconds + 1) / CYCLE_SECONDS)));
    }
}
