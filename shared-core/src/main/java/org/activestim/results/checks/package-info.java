/** The controls of a fit, and the rules that give its verdict. {@code FitChecks} is their face. */
@NullMarked
package org.activestim.results.checks;

import org.jspecify.annotations.NullMarked;
