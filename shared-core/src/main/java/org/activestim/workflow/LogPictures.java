package org.activestim.workflow;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.activestim.figure.Drawing;
import org.activestim.figure.FieldLayout;
import org.activestim.figure.OnsetPlot;
import org.activestim.figure.TargetPlot;
import org.activestim.figure.TargetPlot.Fate;
import org.activestim.figure.XyPlot;
import org.activestim.formats.stimlog.Aims;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Recording;
import org.activestim.recording.StimulusLog;
import org.activestim.response.RawResponses;
import org.activestim.response.RawResponses.Kind;
import org.activestim.task.Internal;

/** A log drawn on its recording, as it was read, faults included. It keeps none of the traces but those it shows. */
@Internal
public final class LogPictures {
    private static final int TRIALS_SHOWN = 24;
    private static final int MOST_FRAMES_SHOWN = 3000;
    private static final int CELLS_SHOWN = 5;
    private static final int MOST_CELLS_IN_MEAN = 200;

    private final String name;
    private final Drawing targets;
    private final Drawing onsets;

    LogPictures(String name, Recording recording, StimulusLog log, Aims aims) {
        this.name = name;
        RawResponses responses = new RawResponses(recording, log);
        Fate[] fates = new Fate[recording.cellCount()];
        Arrays.setAll(
                fates,
                cell -> responses.responds(cell)
                        ? Fate.RESPONDS
                        : responses.trialsOf(cell).length > 0 ? Fate.SILENT : Fate.SPARED);
        targets =
                new TargetPlot(new FieldLayout(recording.rois(), recording.field()), fates, aims.hits(), aims.misses());
        onsets = onsetsOf(recording, log, responses);
    }

    /** The recording, as the user named it. */
    public String name() {
        return name;
    }

    /** The targets on the mean image. It suits a square room. */
    public Drawing targets() {
        return targets;
    }

    /** The first onsets on some raw traces, above the mean around all onsets. It needs 300 points of height. */
    public Drawing onsets() {
        return onsets;
    }

    private static Drawing onsetsOf(Recording recording, StimulusLog log, RawResponses responses) {
        double[] lags = responses.lagFrames();
        int first = log.count() == 0 ? 0 : Math.max(0, log.onsetFrame(0) + 2 * (int) lags[0]);
        int wanted = log.count() > TRIALS_SHOWN ? log.onsetFrame(TRIALS_SHOWN) : recording.frameCount();
        int end = Math.min(wanted, first + MOST_FRAMES_SHOWN);
        OnsetPlot plot = new OnsetPlot(
                first,
                end - first,
                Arrays.stream(log.onsetFrames()).filter(onset -> onset < end).toArray(),
                aroundOnsets(responses));
        plot.trace("All cells", meanOfCells(recording, first, end), new int[0]);
        int[][] own = new int[recording.cellCount()][];
        Arrays.setAll(
                own,
                cell -> Arrays.stream(responses.trialsOf(cell))
                        .map(log::onsetFrame)
                        .filter(onset -> onset < end)
                        .toArray());
        // By how often a cell is lit and never by how well it answers, which would flatter a wrong log.
        IntStream.range(0, own.length)
                .boxed()
                .sorted(Comparator.comparingInt(cell -> -own[cell].length))
                .limit(CELLS_SHOWN)
                .forEach(cell -> {
                    float[] trace = withoutLitFrames(recording.fluorescence(cell), log);
                    plot.trace(
                            recording.rois().name(cell), Vectors.of(end - first, at -> trace[first + at]), own[cell]);
                });
        return plot;
    }

    /** The artefact would flatten the response, so a stripe stands in its place, wherever the log says that it is. */
    private static XyPlot aroundOnsets(RawResponses responses) {
        double[] lags = responses.lagFrames();
        boolean[] flashes = responses.artefactLags();
        XyPlot plot = new XyPlot("Frames from the logged onset", "Mean F / noise");
        String name = "artefact";
        for (int from = 0, to = 0; from < lags.length; from = ++to) {
            while (to < lags.length && flashes[to]) {
                to++;
            }
            if (to > from) {
                plot.stripe(name, lags[from] - 0.5, lags[to - 1] + 0.5);
                name = "";
            }
        }
        Function<Kind, double[]> dark = kind -> {
            double[] mean = responses.mean(kind);
            return Vectors.of(mean.length, lag -> flashes[lag] ? Double.NaN : mean[lag]);
        };
        // Up to the noise at least, or a wrong log's ripple would fill the plot like a response.
        return plot.holding(lags[0], 0)
                .holding(lags[lags.length - 1], 1)
                .stripe("", 0, 0)
                .line("targets, first half", lags, dark.apply(Kind.TARGETED_EARLY))
                .line("second half", lags, dark.apply(Kind.TARGETED_LATE))
                .reference("others", lags, dark.apply(Kind.SPARED));
    }

    /** The artefact would dwarf a cell's response, and the mean of all cells shows it. */
    private static float[] withoutLitFrames(float[] trace, StimulusLog log) {
        for (int trial = 0; trial < log.count(); trial++) {
            int onset = log.onsetFrame(trial);
            if (log.durationFrames(trial) > 0
                    && onset < trace.length
                    && !log.stimulus(trial).isBlank()) {
                Arrays.fill(trace, onset, onset + Math.min(trace.length - onset, log.durationFrames(trial)), Float.NaN);
            }
        }
        return trace;
    }

    private static double[] meanOfCells(Recording recording, int first, int end) {
        double[] sums = new double[end - first];
        int[] counts = new int[sums.length];
        for (int cell = 0; cell < recording.cellCount(); cell += 1 + recording.cellCount() / MOST_CELLS_IN_MEAN) {
            float[] trace = recording.fluorescence(cell);
            for (int at = 0; at < sums.length; at++) {
                if (Float.isFinite(trace[first + at])) {
                    sums[at] += trace[first + at];
                    counts[at]++;
                }
            }
        }
        return Vectors.of(sums.length, at -> sums[at] / counts[at]);
    }
}
