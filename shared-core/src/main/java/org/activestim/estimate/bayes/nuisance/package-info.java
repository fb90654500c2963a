/** What moves a response beside the effects: baseline, drift, saturation, misfit and shared noise. */
@NullMarked
package org.activestim.estimate.bayes.nuisance;

import org.jspecify.annotations.NullMarked;
