/**
 * The default estimator: H = diag(direct) + receive * send' + lone pairs, under private and shared noise, with every
 * prior learnt from the data. docs/method.md gives the model.
 */
@NullMarked
package org.activestim.estimate.bayes;

import org.jspecify.annotations.NullMarked;
