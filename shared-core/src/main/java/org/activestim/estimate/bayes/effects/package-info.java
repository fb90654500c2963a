/** What a term of the effects is, and the two dense ones: the surround and the faint effects. */
@NullMarked
package org.activestim.estimate.bayes.effects;

import org.jspecify.annotations.NullMarked;
