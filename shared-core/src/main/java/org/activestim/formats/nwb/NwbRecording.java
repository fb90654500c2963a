package org.activestim.formats.nwb;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.formats.FrameTimes;
import org.activestim.formats.Limits;
import org.activestim.formats.RecordingSource;
import org.activestim.formats.StoredCells;
import org.activestim.formats.hdf5.Hdf5File;
import org.activestim.formats.hdf5.Hdf5Node;
import org.activestim.linalg.Indices;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.Recording;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.recording.Segmentation;
import org.activestim.task.BadInputException;
import org.activestim.task.Heap;
import org.activestim.task.Progress;

/** The cells of an NWB file, and their traces when asked. */
final class NwbRecording implements RecordingSource {
    private static final double SUITE2P_DEFAULT_HERTZ = 10;

    private final Path file;
    private final ChosenTraces traces;
    private final Segmentation segmentation;
    private final int frames;
    private final double frameRateHertz;
    private final List<String> notes = new ArrayList<>();

    NwbRecording(NwbContents contents) {
        file = contents.root.file();
        traces = new ChosenTraces(contents);
        if (traces.series.isEmpty()) {
            throw BadInputException.in(
                    file,
                    "has no RoiResponseSeries of fluorescence or dF/F; deconvolved traces will not do. Choose the file"
                            + " with the segmented cells, or their Suite2p folder.");
        }
        frames = traces.series.stream().mapToInt(series -> series.frames).max().orElse(0);
        frameRateHertz = traces.series.get(0).times().map(FrameTimes::rateHertz).orElse(Double.NaN);
        List<Roi> rois = new ArrayList<>();
        BitSet marked = new BitSet();
        for (Map.Entry<RoiTable, Integer> table : traces.firstNumbers.entrySet()) {
            int plane = rois.stream().mapToInt(Roi::plane).max().orElse(-1) + 1;
            rois.addAll(table.getKey().rois(table.getValue(), plane));
            table.getKey().cells().stream().forEach(row -> marked.set(table.getValue() + row));
        }
        BitSet traced = new BitSet();
        traces.series.forEach(series -> Arrays.stream(numbersOf(series)).forEach(traced::set));
        marked.and(traced);
        segmentation = StoredCells.segmentation(file, rois, marked::get, field(contents, rois));
        noteChoices(contents);
    }

    @Override
    public Segmentation segmentation() {
        return segmentation;
    }

    @Override
    public boolean hasTraces() {
        return frames > 0;
    }

    @Override
    public Recording recording(Progress progress) {
        boolean hasNeuropil = traces.series.stream()
                .allMatch(series -> traces.neuropilOf(series).isPresent());
        int cells = segmentation.cells().size();
        Heap.require(
                "Reading " + cells + " cells of " + frames + " frames from " + file,
                (double) Float.BYTES * (hasNeuropil ? 2 : 1) * cells * frames);
        Recording.Builder builder = Recording.builder(segmentation, read(series -> series, progress));
        if (hasNeuropil) {
            builder.neuropil(read(series -> traces.neuropilOf(series).orElse(series), progress));
        }
        return builder.frameRateHertz(frameRateHertz).notes(notes).build();
    }

    @Override
    public OptionalDouble frameRateHertz() {
        return frameRateHertz > 0 ? OptionalDouble.of(frameRateHertz) : OptionalDouble.empty();
    }

    @Override
    public List<String> notes() {
        return Collections.unmodifiableList(notes);
    }

    @Override
    public List<String> describe() {
        List<String> lines = new ArrayList<>();
        lines.add(file + ": NWB, " + StoredCells.describe(segmentation, frames, frameRateHertz));
        traces.series.forEach(series -> lines.add("Traces from " + series.path
                + traces.neuropilOf(series)
                        .map(other -> ", neuropil from " + other.path)
                        .orElse("")
                + series.table.mark().map(column -> ", cells by " + column).orElse(", every ROI a cell")));
        return lines;
    }

    private int[] numbersOf(TraceSeries series) {
        int first = traces.firstNumbers.getOrDefault(series.table, 0);
        return Arrays.stream(series.rows).map(row -> first + row).toArray();
    }

    private float[][] read(Function<TraceSeries, TraceSeries> source, Progress progress) {
        Rois cells = segmentation.cells();
        float[][] all = new float[cells.size()][];
        for (TraceSeries series : traces.series) {
            int[] numbers = numbersOf(series);
            int[] chosen = Indices.where(numbers.length, at -> cells.cellOf(numbers[at]) >= 0);
            float[][] own = Hdf5File.read(file, root -> source.apply(series).read(root, chosen, progress));
            // Suite2p fills up a plane that is a frame short with zeros.
            int last = series.frames - 1;
            boolean padded =
                    traces.series.size() > 1 && last > 0 && Arrays.stream(own).allMatch(trace -> trace[last] == 0);
            for (int at = 0; at < chosen.length; at++) {
                float[] trace = own[at].length == frames ? own[at] : Arrays.copyOf(own[at], frames);
                Arrays.fill(trace, padded ? last : series.frames, frames, Float.NaN);
                own[at] = trace;
                all[cells.cellOf(numbers[chosen[at]])] = trace;
            }
        }
        return all;
    }

    private FieldOfView field(NwbContents contents, List<Roi> rois) {
        double[] movieSides = contents.groups(group -> NwbContents.typeOf(group).equals("TwoPhotonSeries")).stream()
                .map(movie -> movie.find("dimension").map(Hdf5Node::numbers).orElse(new double[0]))
                .findFirst()
                .orElse(new double[0]);
        FieldOfView field = traces.series.get(0).table.field(!contents.isFromSuite2p, movieSides);
        int width = field.widthPixels();
        int height = field.heightPixels();
        if (rois.stream().anyMatch(roi -> roi.centreXPixels() > width || roi.centreYPixels() > height)) {
            return FieldOfView.UNKNOWN.withMicronsPerPixel(
                    field.micronsPerPixel().orElse(Double.NaN));
        }
        for (Hdf5Node images : contents.groups(group -> group.name().matches("Backgrounds_\\d{1,3}"))) {
            Optional<Hdf5Node> mean =
                    images.find("meanImg").filter(image -> Arrays.equals(image.shape(), new int[] {height, width}));
            if (mean.isPresent()) {
                double[] values = mean.get().numbers();
                float[] pixels = new float[Limits.NUMBERS_IN_MATRIX.check(file, values.length)];
                IntStream.range(0, pixels.length).forEach(pixel -> pixels[pixel] = (float) values[pixel]);
                field = field.withMeanImage(Integer.parseInt(images.name().replaceAll("\\D", "")), pixels);
            }
        }
        return field;
    }

    private void noteChoices(NwbContents contents) {
        TraceSeries first = traces.series.get(0);
        String taken = traces.series.stream().map(series -> series.path).collect(Collectors.joining(", "));
        if (!traces.rivals.isEmpty()) {
            notes.add("The traces are those of " + taken + ", and not of " + String.join(", ", traces.rivals)
                    + ". To use others, export a file that has only those.");
        }
        if (first.kind != TraceSeries.Kind.RAW) {
            notes.add("The file has no raw fluorescence, so " + taken
                    + " was used as it is, with no neuropil correction.");
        } else if (!traces.series.stream()
                .allMatch(series -> traces.neuropilOf(series).isPresent())) {
            notes.add("The file has no neuropil traces for " + taken + ", so there is no neuropil correction.");
        }
        if (first.isTransposed) {
            notes.add(first.path + " has a row for each ROI rather than for each frame, and was read so.");
        }
        if (traces.firstNumbers.size() > 1 || !first.table.idsAreRows()) {
            notes.add("ROI numbers are rows of the file's tables of ROIs, from 0 and running on from table to table."
                    + " Their id column was not used.");
        }
        if (contents.isFromSuite2p && frameRateHertz == SUITE2P_DEFAULT_HERTZ) {
            notes.add(
                    "The frame rate is 10 Hz, which is Suite2p's default. If that was not the true rate, set framerate.");
        }
    }
}
