/** Stimulation logs of every kind, and how they are tied to the frames and cells of a recording. */
@NullMarked
package org.activestim.formats.stimlog;

import org.jspecify.annotations.NullMarked;
