/** One window that carries an experiment from its folder to the next block, by running the ordinary commands. */
@NullMarked
package org.activestim.fiji.workbench;

import org.jspecify.annotations.NullMarked;
