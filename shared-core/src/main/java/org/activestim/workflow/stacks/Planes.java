package org.activestim.workflow.stacks;

import java.util.List;
import java.util.stream.Collectors;
import org.activestim.formats.RecordingSource;
import org.activestim.formats.suite2p.Suite2p;
import org.activestim.formats.suite2p.Suite2pPlane;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.Rois;
import org.activestim.response.pixels.Movie;
import org.activestim.task.BadInputException;
import org.activestim.task.Internal;

/** Matches the planes of a segmentation to those of a movie. */
public final class Planes {
    private Planes() {}

    /** The planes that have cells, ascending. */
    public static int[] of(Rois cells) {
        return cells.asList().stream()
                .mapToInt(roi -> roi.plane())
                .distinct()
                .sorted()
                .toArray();
    }

    /**
     * For each plane of the movie, Suite2p's number for it. The movie holds either every plane or only those with
     * cells; one of another size is refused.
     */
    public static int[] in(Movie movie, Suite2p suite2p) {
        return in(movie, (RecordingSource) suite2p);
    }

    /** The same for ROIs from any source. */
    @Internal
    public static int[] in(Movie movie, RecordingSource source) {
        FieldOfView field = source.segmentation().field();
        if (field.hasSize()
                && (field.widthPixels() != movie.widthPixels() || field.heightPixels() != movie.heightPixels())) {
            throw new BadInputException(movie.name() + " is " + movie.widthPixels() + " x " + movie.heightPixels()
                    + " pixels, but the ROIs were found in images of " + field.widthPixels() + " x "
                    + field.heightPixels()
                    + ". Open the registered movie of that recording.");
        }
        int[] withCells = of(source.segmentation().cells());
        if (movie.planeCount() == withCells.length) {
            return withCells;
        }
        if (source instanceof Suite2p
                && movie.planeCount() == ((Suite2p) source).planes().size()) {
            return ((Suite2p) source)
                    .planes().stream().mapToInt(Suite2pPlane::number).toArray();
        }
        throw new BadInputException(
                movie.name() + " has " + movie.planeCount() + " plane(s), but there are cells in " + withCells.length
                        + ". Open a hyperstack with one slice for each plane, or choose one plane's folder.");
    }

    /** Those with cells, or all of them before any cell has been marked. */
    static List<Suite2pPlane> inUse(Suite2p suite2p) {
        if (!suite2p.hasCells() || suite2p.planes().size() == 1) {
            return suite2p.planes();
        }
        List<Integer> withCells = suite2p.segmentation().cells().asList().stream()
                .map(roi -> roi.plane())
                .distinct()
                .collect(Collectors.toList());
        return suite2p.planes().stream()
                .filter(plane -> withCells.contains(plane.number()))
                .collect(Collectors.toList());
    }
}
