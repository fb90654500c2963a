package org.activestim.formats.saved;

import org.jspecify.annotations.Nullable;

/** The record of a call that a pickle asks for. The call is never made; {@link PickleValue} reads the few it knows. */
final class PyObject {
    private static final @Nullable Object[] NO_ARGUMENTS = new Object[0];

    /** Such as "numpy.dtype". */
    final String global;

    final @Nullable Object[] arguments;

    @Nullable
    Object state;

    PyObject(String global, @Nullable Object[] arguments) {
        this.global = global;
        this.arguments = arguments;
    }

    static PyObject named(Object module, Object name) {
        return new PyObject((module + "." + name).replace("numpy._core.", "numpy.core."), NO_ARGUMENTS);
    }

    @Nullable
    Object argument(int index) {
        return index < arguments.length ? arguments[index] : null;
    }

    @Nullable
    Object stateAt(int index) {
        return state instanceof Object[] && index < ((Object[]) state).length ? ((Object[]) state)[index] : null;
    }
}
