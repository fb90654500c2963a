/** The entry in Micro-Manager's Plugins menu. */
@NullMarked
package org.activestim.mm;

import org.jspecify.annotations.NullMarked;
