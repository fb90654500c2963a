/** NumPy's .npy and .npz files. */
@NullMarked
package org.activestim.formats.npy;

import org.jspecify.annotations.NullMarked;
