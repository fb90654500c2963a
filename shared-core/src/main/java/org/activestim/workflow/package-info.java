/** The operations: each reads its inputs, computes, and writes its results whole or not at all. */
@NullMarked
package org.activestim.workflow;

import org.jspecify.annotations.NullMarked;
