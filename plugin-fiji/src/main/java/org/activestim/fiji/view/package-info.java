/** Results as ImageJ's own images, tables and overlays. */
@NullMarked
package org.activestim.fiji.view;

import org.jspecify.annotations.NullMarked;
