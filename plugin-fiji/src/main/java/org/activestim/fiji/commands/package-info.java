/** The operations, as SciJava commands. Each hands its keys to the core and computes nothing. */
@NullMarked
package org.activestim.fiji.commands;

import org.jspecify.annotations.NullMarked;
