/** A microscope, a laser and a brain in software, which share no optics with the hologram solver. */
@NullMarked
package org.activestim.simulate.rig;

import org.jspecify.annotations.NullMarked;
