/** Who fired on each trial: power, stray light, fatigue and failures. */
@NullMarked
package org.activestim.estimate.bayes.firing;

import org.jspecify.annotations.NullMarked;
