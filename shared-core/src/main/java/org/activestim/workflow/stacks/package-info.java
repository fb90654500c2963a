/** Experiments that begin from a movie rather than from traces. */
@NullMarked
package org.activestim.workflow.stacks;

import org.jspecify.annotations.NullMarked;
