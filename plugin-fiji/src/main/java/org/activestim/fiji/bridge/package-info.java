/** An operation and its keys, declared once and read alike from the shell, a macro, a dialog and a script. */
@NullMarked
package org.activestim.fiji.bridge;

import org.jspecify.annotations.NullMarked;
