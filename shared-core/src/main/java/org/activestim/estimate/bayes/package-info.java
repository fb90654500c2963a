/**
 * The default estimator, with every prior learnt from the data; docs/method.md gives the model. This package fits the terms
 * that lie below it, and gives the posterior.
 */
@NullMarked
package org.activestim.estimate.bayes;

import org.jspecify.annotations.NullMarked;
