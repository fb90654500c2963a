/** Declarations that are never shipped: see {@link org.micromanager}. */
@NullMarked
package org.micromanager.propertymap;

import org.jspecify.annotations.NullMarked;
