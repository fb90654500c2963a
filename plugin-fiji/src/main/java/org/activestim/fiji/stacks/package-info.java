/** Between ImageJ's stacks and ROIs and the core's movies and cells. */
@NullMarked
package org.activestim.fiji.stacks;

import org.jspecify.annotations.NullMarked;
