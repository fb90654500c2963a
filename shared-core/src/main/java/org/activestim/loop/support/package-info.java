/** Refusals and medians, for the other parts of the loop. */
@NullMarked
package org.activestim.loop.support;

import org.jspecify.annotations.NullMarked;
