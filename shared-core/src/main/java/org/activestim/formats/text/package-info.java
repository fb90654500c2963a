/** Text and tables as people and spreadsheets save them. */
@NullMarked
package org.activestim.formats.text;

import org.jspecify.annotations.NullMarked;
