/** Declarations that are never shipped: see {@link org.micromanager}. */
@NullMarked
package org.micromanager.events;

import org.jspecify.annotations.NullMarked;
