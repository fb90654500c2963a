/** Suite2p's results, from versions 0.x and 1.x. */
@NullMarked
package org.activestim.formats.suite2p;

import org.jspecify.annotations.NullMarked;
