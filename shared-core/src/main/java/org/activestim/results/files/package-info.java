/** The files of a results folder that have a format of their own. {@code ResultFolder} is their face. */
@NullMarked
package org.activestim.results.files;

import org.jspecify.annotations.NullMarked;
