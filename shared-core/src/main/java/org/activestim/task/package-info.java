/** What every long job shares: progress, cancellation, refusals and the use of all cores. */
@NullMarked
package org.activestim.task;

import org.jspecify.annotations.NullMarked;
