/** The design operation: from the trials so far to files that hold the next block of groups. */
@NullMarked
package org.activestim.workflow.design;

import org.jspecify.annotations.NullMarked;
