/** PrairieView's MarkPoints files, read and written. */
@NullMarked
package org.activestim.formats.bruker;

import org.jspecify.annotations.NullMarked;
