/** The way in from ImageJ: the menu entry, its dialog, the macro syntax and the recorder. */
@NullMarked
package org.activestim.fiji.imagej;

import org.jspecify.annotations.NullMarked;
