/** What every reader and writer shares: the size limits and the wording of file errors. */
@NullMarked
package org.activestim.formats;

import org.jspecify.annotations.NullMarked;
