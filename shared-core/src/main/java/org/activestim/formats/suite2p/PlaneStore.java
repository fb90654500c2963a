package org.activestim.formats.suite2p;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.activestim.formats.saved.SavedValue;

/** Where the results of one plane, or of the combined view, are kept: a folder of .npy files, or a Fall.mat. */
interface PlaneStore {
    String STAT = "stat";
    String ISCELL = "iscell";
    String REDCELL = "redcell";
    String F = "F";
    String FNEU = "Fneu";

    /** The folder or the file. */
    Path location();

    Path folder();

    /** What messages call a part, such as "F.npy". */
    String nameOf(String part);

    boolean has(String part);

    /** The dimensions of a numeric part that is there. */
    int[] shape(String part);

    /** Chosen rows, ascending, of a two-dimensional part. */
    float[][] rows(String part, int[] chosen);

    /** A part that is one list of numbers. */
    double[] vector(String part);

    Optional<SavedValue> stat();

    /** The dictionaries of settings and results, the most trusted first. */
    List<SavedValue> metadata();
}
