/** Results that are written whole or not at all. */
@NullMarked
package org.activestim.formats.output;

import org.jspecify.annotations.NullMarked;
