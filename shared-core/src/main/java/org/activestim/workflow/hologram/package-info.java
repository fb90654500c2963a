/** The hologram operation: a table of spots to phase masks. */
@NullMarked
package org.activestim.workflow.hologram;

import org.jspecify.annotations.NullMarked;
