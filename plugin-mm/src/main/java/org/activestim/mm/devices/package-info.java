/** The rig over Micro-Manager's core. Scripts may rely on {@link org.activestim.mm.devices.Devices}; the rest serves the plugin. */
@NullMarked
package org.activestim.mm.devices;

import org.jspecify.annotations.NullMarked;
