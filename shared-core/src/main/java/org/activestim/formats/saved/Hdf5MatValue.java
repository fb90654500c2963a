package org.activestim.formats.saved;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.activestim.formats.FileErrors;
import org.activestim.formats.HeapWatch;
import org.activestim.formats.hdf5.Hdf5File;
import org.activestim.formats.hdf5.Hdf5Node;
import org.activestim.linalg.Indices;
import org.activestim.task.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * A value of a MAT file of version 7.3, which is HDF5 with the axes reversed. A structure is a group; a cell array, and
 * each field of an array of structures, holds references. Large arrays stay on disk until they are asked for.
 */
final class Hdf5MatValue implements SavedValue {
    private static final String CLASS = "MATLAB_class";
    private static final int DEEPEST = 8;
    private static final int MOST_NUMBERS_KEPT = 4096;
    private static final int MOST_VALUES = 5_000_000;
    private static final int HEAP_BYTES_PER_VALUE = 400;

    private final Path file;
    private final String place;
    private final Map<String, Hdf5MatValue> fields = new HashMap<>();
    private @Nullable List<Hdf5MatValue> items;
    private int[] shape = {1, 1};
    private String kind = "struct";
    /** Of numbers or letters; negative for anything else. */
    private long address = -1;

    private double @Nullable [] stored;

    private Hdf5MatValue(Path file, String place) {
        this.file = file;
        this.place = place;
    }

    static SavedValue read(Path file, String variable) {
        return Hdf5File.read(file, root -> new Loader(file).load(root.get(variable), 0));
    }

    /** Of each variable. An array of structures counts as one. */
    static Map<String, int[]> shapesIn(Hdf5Node root) {
        Map<String, int[]> shapes = new HashMap<>();
        root.children().forEach(variable -> shapes.put(variable.name(), shapeOf(variable)));
        return shapes;
    }

    private static int[] shapeOf(Hdf5Node node) {
        if (node.numberAttribute("MATLAB_empty").orElse(0) != 0) {
            return new int[2];
        }
        int[] stored = node.shape();
        int[] shape = Indices.of(
                Math.max(2, stored.length), axis -> axis < stored.length ? stored[stored.length - 1 - axis] : 1);
        return shape;
    }

    @Override
    public Optional<SavedValue> field(String name) {
        Hdf5MatValue first = items != null && !items.isEmpty() && kind.equals("struct") ? items.get(0) : this;
        return Optional.<SavedValue>ofNullable(first.fields.get(name)).filter(value -> value.shape()[0] > 0);
    }

    @Override
    public List<SavedValue> items() {
        if (items != null) {
            return new ArrayList<>(items);
        }
        if (shape[0] > 0 && !kind.equals("struct")) {
            throw refusal("a cell array");
        }
        return Collections.nCopies(Math.min(shape[0], 1), this);
    }

    @Override
    public boolean isNumeric() {
        return (address >= 0 || shape[0] == 0) && !kind.matches("char|cell|struct");
    }

    @Override
    public double[] numbers() {
        if (!isNumeric()) {
            throw refusal("numbers");
        }
        double[] byColumns = stored();
        double[] byRows = new double[byColumns.length];
        int columns = byRows.length / Math.max(shape[0], 1);
        Arrays.setAll(byRows, at -> byColumns[at / columns + shape[0] * (at % columns)]);
        return byRows;
    }

    @Override
    public int[] shape() {
        return shape.clone();
    }

    @Override
    public Optional<String> text() {
        if (!kind.equals("char") || shape[0] != 1) {
            return Optional.empty();
        }
        StringBuilder text = new StringBuilder();
        Arrays.stream(stored()).forEach(letter -> text.append((char) letter));
        return Optional.of(text.toString());
    }

    private double[] stored() {
        if (stored != null) {
            return stored;
        }
        return address < 0
                ? new double[0]
                : Hdf5File.read(file, root -> root.at(address, place).numbers());
    }

    private BadInputException refusal(String wanted) {
        return BadInputException.in(file, place + " should be " + wanted + ". Use the file as Suite2p wrote it.");
    }

    private static final class Loader {
        private final Path file;
        private final HeapWatch heap;
        private int count;

        Loader(Path file) {
            this.file = file;
            heap = new HeapWatch(file, 0.5);
        }

        Hdf5MatValue load(Hdf5Node node, int depth) {
            if (depth > DEEPEST || ++count > MOST_VALUES) {
                throw FileErrors.damaged(file, "its values are nested without end");
            }
            heap.add(HEAP_BYTES_PER_VALUE);
            Hdf5MatValue value = new Hdf5MatValue(file, node.path());
            if (node.isGroup()) {
                node.children().forEach(field -> addField(value, field, depth));
                return value;
            }
            value.kind = node.textAttribute(CLASS);
            value.shape = shapeOf(node);
            if (value.shape[0] > 0 && node.holdsReferences()) {
                value.items = referenced(node, depth);
            } else if (value.shape[0] > 0 && node.isNumeric()) {
                value.address = node.address();
                if (node.size() <= MOST_NUMBERS_KEPT) {
                    heap.add((double) Double.BYTES * node.size());
                    value.stored = node.numbers();
                }
            }
            return value;
        }

        private void addField(Hdf5MatValue owner, Hdf5Node field, int depth) {
            if (!field.holdsReferences() || !field.textAttribute(CLASS).isEmpty()) {
                owner.fields.put(field.name(), load(field, depth + 1));
                return;
            }
            List<Hdf5MatValue> values = referenced(field, depth);
            List<Hdf5MatValue> elements = owner.items == null ? new ArrayList<>() : owner.items;
            for (int at = 0; at < values.size(); at++) {
                if (at == elements.size()) {
                    elements.add(new Hdf5MatValue(file, owner.place + "(" + (at + 1) + ")"));
                }
                elements.get(at).fields.put(field.name(), values.get(at));
            }
            owner.items = elements;
        }

        private List<Hdf5MatValue> referenced(Hdf5Node references, int depth) {
            List<Hdf5MatValue> values = new ArrayList<>();
            for (double address : references.numbers()) {
                values.add(load(
                        references.at((long) address, references.path() + "{" + (values.size() + 1) + "}"), depth + 1));
            }
            return values;
        }
    }
}
