/** Statistics of finished fits: what their connections depend on, and what changed between two. */
@NullMarked
package org.activestim.results.analysis;

import org.jspecify.annotations.NullMarked;
