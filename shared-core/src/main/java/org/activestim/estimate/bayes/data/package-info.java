/** The trials as the model sees them, and the covariances and residuals that its terms share. */
@NullMarked
package org.activestim.estimate.bayes.data;

import org.jspecify.annotations.NullMarked;
