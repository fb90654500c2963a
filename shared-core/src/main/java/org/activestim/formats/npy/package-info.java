/**
 * NumPy's .npy and .npz files. The reader and writer are our own because no library fits: jnpy only writes and is GPL,
 * org.openlca:npy needs Java 11, and JetBrains' reader refuses the Fortran order that real iscell.npy files have.
 */
@NullMarked
package org.activestim.formats.npy;

import org.jspecify.annotations.NullMarked;
