/** From cells in an image to the phase mask and laser power that light them, and the calibration between the two. */
@NullMarked
package org.activestim.holography;

import org.jspecify.annotations.NullMarked;
