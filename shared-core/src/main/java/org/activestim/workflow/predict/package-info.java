/** The predict operation: from a saved model to the response over time to any group. */
@NullMarked
package org.activestim.workflow.predict;

import org.jspecify.annotations.NullMarked;
