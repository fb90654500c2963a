/** Test shots before a run: whether cells fire, and at what power. */
@NullMarked
package org.activestim.loop.probe;

import org.jspecify.annotations.NullMarked;
