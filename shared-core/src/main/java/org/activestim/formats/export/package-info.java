/** The next block of groups in the files of the user's own microscope software. */
@NullMarked
package org.activestim.formats.export;

import org.jspecify.annotations.NullMarked;
