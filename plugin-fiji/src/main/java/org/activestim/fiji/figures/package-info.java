/** The views of a fit, each a figure and a table. They need no screen, so the explorer and its exports draw the same. */
@NullMarked
package org.activestim.fiji.figures;

import org.jspecify.annotations.NullMarked;
