/** The plugin's window. Nothing here is for scripts, and nothing here calls a device on the Swing thread. */
@NullMarked
package org.activestim.mm.window;

import org.jspecify.annotations.NullMarked;
