package org.activestim.formats.suite2p;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.activestim.formats.saved.MatFile;
import org.activestim.formats.saved.SavedValue;
import org.activestim.task.BadInputException;

/** Suite2p's Fall.mat. Its pixels and ROIs count from 0, as in the .npy files. */
final class MatStore implements PlaneStore {
    private final Path file;
    private final MatFile variables;

    MatStore(Path file) {
        this.file = file;
        variables = MatFile.open(file);
        if (!has(STAT) && !has(F)) {
            throw BadInputException.in(file, "has neither F nor stat. Choose Suite2p's Fall.mat, or its folder.");
        }
    }

    @Override
    public Path location() {
        return file;
    }

    @Override
    public Path folder() {
        return Layout.parentOf(file);
    }

    @Override
    public String nameOf(String part) {
        return part;
    }

    /** Suite2p writes an empty array for what it lacks. */
    @Override
    public boolean has(String part) {
        return variables
                .shape(part)
                .filter(shape -> shape[0] > 0 && shape[1] > 0)
                .isPresent();
    }

    @Override
    public int[] shape(String part) {
        int[] shape = variables.shape(part).orElse(new int[2]);
        boolean labelsAlone = part.equals(ISCELL) && shape[0] == 1 && shape[1] != 2;
        return labelsAlone ? new int[] {shape[1]} : shape;
    }

    @Override
    public float[][] rows(String part, int[] chosen) {
        return variables.floatRows(part, chosen);
    }

    @Override
    public double[] vector(String part) {
        return variables.value(part).map(SavedValue::numbers).orElse(new double[0]);
    }

    @Override
    public Optional<SavedValue> stat() {
        return has(STAT) ? variables.value(STAT) : Optional.empty();
    }

    @Override
    public List<SavedValue> metadata() {
        return variables.value("ops").map(Collections::singletonList).orElse(Collections.emptyList());
    }
}
