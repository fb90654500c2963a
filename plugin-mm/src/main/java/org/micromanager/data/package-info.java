/** Declarations that are never shipped: see {@link org.micromanager}. */
@NullMarked
package org.micromanager.data;

import org.jspecify.annotations.NullMarked;
