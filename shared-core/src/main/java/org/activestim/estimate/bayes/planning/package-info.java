/** What trials that are yet to be given would teach. */
@NullMarked
package org.activestim.estimate.bayes.planning;

import org.jspecify.annotations.NullMarked;
