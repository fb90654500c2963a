/** The compare operation: policies against each other on a simulator. */
@NullMarked
package org.activestim.workflow.compare;

import org.jspecify.annotations.NullMarked;
