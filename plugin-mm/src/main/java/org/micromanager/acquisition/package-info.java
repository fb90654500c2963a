/** Declarations that are never shipped: see {@link org.micromanager}. */
@NullMarked
package org.micromanager.acquisition;

import org.jspecify.annotations.NullMarked;
