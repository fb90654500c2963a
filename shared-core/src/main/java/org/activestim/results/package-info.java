/** What a fit leaves behind: its list of connections, its checks, and the folder that stores them. */
@NullMarked
package org.activestim.results;

import org.jspecify.annotations.NullMarked;
