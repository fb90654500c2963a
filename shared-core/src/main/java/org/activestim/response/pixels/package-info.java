/** From the pixels of a movie to traces, and to the mean change in the image after a stimulus. */
@NullMarked
package org.activestim.response.pixels;

import org.jspecify.annotations.NullMarked;
