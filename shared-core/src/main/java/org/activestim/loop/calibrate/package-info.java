/** The guided steps that measure a rig: its power curve, and where its spots land in the image. */
@NullMarked
package org.activestim.loop.calibrate;

import org.jspecify.annotations.NullMarked;
