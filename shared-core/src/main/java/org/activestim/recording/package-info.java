/** Immutable values that describe an experiment: cells, traces, stimuli and trials. */
@NullMarked
package org.activestim.recording;

import org.jspecify.annotations.NullMarked;
