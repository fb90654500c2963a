/** The low-rank part of the effects. */
@NullMarked
package org.activestim.estimate.bayes.modes;

import org.jspecify.annotations.NullMarked;
