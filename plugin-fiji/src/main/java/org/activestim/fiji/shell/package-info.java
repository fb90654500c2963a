/** The {@code activestim} shell command. */
@NullMarked
package org.activestim.fiji.shell;

import org.jspecify.annotations.NullMarked;
