/** The experiment at the microscope: the rig, the guard before its light, the trial clock and the journal. */
@NullMarked
package org.activestim.loop;

import org.jspecify.annotations.NullMarked;
