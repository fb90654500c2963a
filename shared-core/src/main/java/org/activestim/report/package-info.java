/** Reports: single HTML pages that open offline, drawn without fonts or a display. */
@NullMarked
package org.activestim.report;

import org.jspecify.annotations.NullMarked;
