/** JSON with checked fields and format versions. */
@NullMarked
package org.activestim.formats.json;

import org.jspecify.annotations.NullMarked;
