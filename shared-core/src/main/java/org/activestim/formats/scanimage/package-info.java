/** ScanImage's photostimulation groups, read from a header and written for the next block. */
@NullMarked
package org.activestim.formats.scanimage;

import org.jspecify.annotations.NullMarked;
