/** Connections between particular pairs. */
@NullMarked
package org.activestim.estimate.bayes.sparse;

import org.jspecify.annotations.NullMarked;
