package org.activestim.formats.saved;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.task.BadInputException;
import org.activestim.task.Heap;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.Char;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Struct;

/** A MATLAB array, or one element of an array of structures. */
final class MatValue implements SavedValue {
    private final Path file;
    private final String place;
    private final Array array;
    private final int element;

    MatValue(Path file, String place, Array array) {
        this(file, place, array, 0);
    }

    private MatValue(Path file, String place, Array array, int element) {
        this.file = file;
        this.place = place;
        this.array = array;
        this.element = element;
    }

    /** None is saved as an empty array. */
    @Override
    public Optional<SavedValue> field(String name) {
        if (!(array instanceof Struct)
                || element >= array.getNumElements()
                || !((Struct) array).getFieldNames().contains(name)) {
            return Optional.empty();
        }
        Array child = ((Struct) array).get(name, element);
        return child.getNumElements() == 0
                ? Optional.empty()
                : Optional.of(new MatValue(file, place + "." + name, child));
    }

    @Override
    public List<SavedValue> items() {
        if (!(array instanceof Cell) && !(array instanceof Struct) && array.getNumElements() > 0) {
            throw refusal("a cell array");
        }
        Heap.require("Reading " + file, 120.0 * array.getNumElements());
        return IntStream.range(0, array.getNumElements())
                .mapToObj(index -> array instanceof Cell
                        ? new MatValue(file, place + "{" + (index + 1) + "}", ((Cell) array).get(index))
                        : new MatValue(file, place + "(" + (index + 1) + ")", array, index))
                .collect(Collectors.toList());
    }

    @Override
    public boolean isNumeric() {
        return array instanceof Matrix;
    }

    @Override
    public double[] numbers() {
        if (!isNumeric()) {
            throw refusal("numbers");
        }
        Matrix matrix = (Matrix) array;
        Heap.require("Reading " + file, (double) Double.BYTES * matrix.getNumElements());
        double[] values = new double[matrix.getNumElements()];
        int columns = values.length / Math.max(matrix.getNumRows(), 1);
        Arrays.setAll(values, at -> matrix.getDouble(at / columns + matrix.getNumRows() * (at % columns)));
        return values;
    }

    @Override
    public int[] shape() {
        return array.getDimensions().clone();
    }

    @Override
    public Optional<String> text() {
        return array instanceof Char && array.getNumRows() == 1
                ? Optional.of(((Char) array).asCharSequence().toString())
                : Optional.empty();
    }

    private BadInputException refusal(String wanted) {
        return BadInputException.in(file, place + " should be " + wanted + ". Use the file as Suite2p wrote it.");
    }
}
