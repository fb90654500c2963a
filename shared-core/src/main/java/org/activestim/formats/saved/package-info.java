/** Values that Python pickled or MATLAB saved, read as plain data. Nothing that a file names is ever run. */
@NullMarked
package org.activestim.formats.saved;

import org.jspecify.annotations.NullMarked;
