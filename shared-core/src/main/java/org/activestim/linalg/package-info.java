/** Dense matrices and the heavy kernels behind one seam: OpenBLAS where it loads, EJML otherwise. */
@NullMarked
package org.activestim.linalg;

import org.jspecify.annotations.NullMarked;
