package org.activestim.formats.saved;

import java.util.List;
import java.util.Optional;

/** One value of a pickle or a MAT file. What cannot be read is refused only when it is asked for. */
public interface SavedValue {
    /** A field of a dictionary or structure; empty when it is absent or None, or this has no fields. */
    Optional<SavedValue> field(String name);

    /** The entries of a list, tuple, cell array or array of objects. */
    List<SavedValue> items();

    /** Whether {@link #numbers()} will succeed. */
    boolean isNumeric();

    /** A number, a list of numbers or an array, row after row. */
    double[] numbers();

    /** The shape of an array; empty for anything else. */
    int[] shape();

    /** A string or a path. */
    Optional<String> text();
}
