/** A run inside Micro-Manager, for the window and for scripts: start from {@link org.activestim.mm.session.Session}. */
@NullMarked
package org.activestim.mm.session;

import org.jspecify.annotations.NullMarked;
