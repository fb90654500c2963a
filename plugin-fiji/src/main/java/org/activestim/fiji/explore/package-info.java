/** The explorer's window. */
@NullMarked
package org.activestim.fiji.explore;

import org.jspecify.annotations.NullMarked;
