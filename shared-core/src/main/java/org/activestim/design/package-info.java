/** From what is known, within the experiment's limits, to the next groups to stimulate. */
@NullMarked
package org.activestim.design;

import org.jspecify.annotations.NullMarked;
