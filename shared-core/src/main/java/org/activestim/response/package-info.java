/** From pixels to traces, and from traces to trials: the same code offline and at the microscope. */
@NullMarked
package org.activestim.response;

import org.jspecify.annotations.NullMarked;
