package org.activestim.formats.caiman;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.activestim.formats.Limits;
import org.activestim.formats.RecordingSource;
import org.activestim.formats.StoredCells;
import org.activestim.formats.hdf5.Hdf5File;
import org.activestim.formats.hdf5.Hdf5Node;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.Recording;
import org.activestim.recording.Roi;
import org.activestim.recording.Segmentation;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;

/**
 * CaImAn's components, numbered from 0. The trace is C + YrA, the denoised trace with its residual put back: C alone is
 * smoothed and cannot fall below its baseline, which would hide inhibition and understate the noise.
 */
final class CaimanResults implements RecordingSource {
    private static final String DENOISED = "estimates/C";
    private static final String RESIDUAL = "estimates/YrA";
    private static final double DEFAULT_RATE_HERTZ = 30;

    private final Path file;
    private final Segmentation segmentation;
    private final int frames;
    private final double frameRateHertz;
    private final List<String> notes = new ArrayList<>();

    CaimanResults(Hdf5Node root) {
        file = root.file();
        Hdf5Node denoised = numeric(root, DENOISED)
                .orElseThrow(() -> BadInputException.in(
                        root.file(),
                        "is HDF5, but neither NWB nor CaImAn's results with " + DENOISED
                                + ". Choose one of those, or a Suite2p folder."));
        int[] shape = denoised.shape();
        if (shape.length != 2) {
            throw denoised.refusal("should have a row for each component");
        }
        if (!numeric(root, RESIDUAL)
                .filter(rest -> Arrays.equals(rest.shape(), shape))
                .isPresent()) {
            throw BadInputException.in(
                    file,
                    "has no residuals (" + RESIDUAL
                            + ") to match its denoised traces, which alone would hide inhibition."
                            + " Run estimates.compute_residuals in CaImAn, and save it again.");
        }
        int count = Limits.ROIS.check(file, shape[0]);
        frames = Limits.FRAMES.check(file, shape[1]);
        frameRateHertz = numeric(root, "params/data/fr")
                .filter(rate -> rate.size() == 1)
                .map(rate -> rate.numbers()[0])
                .filter(Double::isFinite)
                .orElse(Double.NaN);
        if (frameRateHertz == DEFAULT_RATE_HERTZ) {
            notes.add(
                    "The frame rate is 30 Hz, which is CaImAn's default. If that was not the true rate, set framerate.");
        }
        int[] dims = Stream.of("dims", "estimates/dims", "params/data/dims")
                .map(name -> numeric(root, name).map(Hdf5Node::numbers).orElse(new double[0]))
                .filter(sides -> sides.length > 1 && Arrays.stream(sides).allMatch(side -> side >= 1))
                .findFirst()
                .map(sides -> Arrays.stream(sides)
                        .mapToInt(side -> Limits.IMAGE_SIDE.check(root.file(), (long) side))
                        .toArray())
                .orElseThrow(() -> root.get("estimates").refusal("comes without dims, the size of the image"));
        segmentation = StoredCells.segmentation(
                file,
                outlines(root.get("estimates/A"), count, dims),
                accepted(root, count)::get,
                FieldOfView.of(dims[1], dims[0]));
        notes.add("The traces are CaImAn's C + YrA. CaImAn has taken the background out of them, so responses are not"
                + " true dF/F, and their sizes do not compare with those from Suite2p.");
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
        int[] cells = segmentation.cells().numbers();
        float[][] traces = Hdf5File.read(file, root -> {
            float[][] sums = root.get(DENOISED).lines(0, cells, progress);
            float[][] residuals = root.get(RESIDUAL).lines(0, cells, progress);
            for (int cell = 0; cell < sums.length; cell++) {
                for (int frame = 0; frame < frames; frame++) {
                    float sum = sums[cell][frame] + residuals[cell][frame];
                    sums[cell][frame] = Float.isFinite(sum) ? sum : Float.NaN;
                }
            }
            return sums;
        });
        return Recording.builder(segmentation, traces)
                .frameRateHertz(frameRateHertz)
                .notes(notes)
                .build();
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
        return Collections.singletonList(
                file + ": CaImAn, " + StoredCells.describe(segmentation, frames, frameRateHertz));
    }

    /** An absent value is saved as the text NoneType. */
    private static Optional<Hdf5Node> numeric(Hdf5Node root, String name) {
        return root.find(name).filter(Hdf5Node::isNumeric);
    }

    private BitSet accepted(Hdf5Node root, int count) {
        BitSet accepted = new BitSet();
        Optional<Hdf5Node> listed = numeric(root, "estimates/idx_components");
        if (!listed.isPresent()) {
            accepted.set(0, count);
            return accepted;
        }
        for (double component : listed.get().numbers()) {
            if (!(component >= 0 && component < count)) {
                throw listed.get().refusal("names a component that is not among the " + count + " there");
            }
            accepted.set((int) component);
        }
        return accepted;
    }

    /** From a sparse matrix with a column for each component, whose pixels run down the image first. */
    private List<Roi> outlines(Hdf5Node matrix, int count, int[] dims) {
        double[] ends = matrix.get("indptr").numbers();
        double[] pixels = matrix.get("indices").numbers();
        double[] weights = matrix.get("data").numbers();
        double area = (double) dims[0] * dims[1];
        double volume = dims.length > 2 ? area * dims[2] : area;
        if (ends.length != count + 1
                || pixels.length != weights.length
                || !Arrays.stream(pixels).allMatch(pixel -> pixel >= 0 && pixel < volume)) {
            throw matrix.refusal("does not fit the traces and the image");
        }
        List<Roi> rois = new ArrayList<>();
        for (int roi = 0; roi < count; roi++) {
            if (!(ends[roi] >= 0 && ends[roi] <= ends[roi + 1] && ends[roi + 1] <= pixels.length)) {
                throw matrix.refusal("is not a sparse matrix");
            }
            double[] own = Arrays.copyOfRange(pixels, (int) ends[roi], (int) ends[roi + 1]);
            rois.add(StoredCells.roi(
                    file,
                    roi,
                    (int) Math.round(Arrays.stream(own)
                            .map(pixel -> Math.floor(pixel / area))
                            .average()
                            .orElse(0)),
                    Arrays.stream(own)
                            .mapToInt(pixel -> (int) (pixel % area / dims[0]))
                            .toArray(),
                    Arrays.stream(own)
                            .mapToInt(pixel -> (int) (pixel % dims[0]))
                            .toArray(),
                    Arrays.copyOfRange(weights, (int) ends[roi], (int) ends[roi + 1])));
        }
        return rois;
    }
}
