/** From trials to causal connectivity. */
@NullMarked
package org.activestim.estimate;

import org.jspecify.annotations.NullMarked;
