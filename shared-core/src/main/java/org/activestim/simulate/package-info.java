/** Circuits with a known answer, and the experiments that can be run on them. */
@NullMarked
package org.activestim.simulate;

import org.jspecify.annotations.NullMarked;
