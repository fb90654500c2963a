package org.activestim.mm.devices;

/** A trigger made by setting a property to one value and straight back to another. */
final class Edge {
    final DeviceProperty property;
    final String active;
    /** Empty for a property that resets itself. */
    final String idle;

    Edge(DeviceProperty property, String active, String idle) {
        this.property = property;
        this.active = active;
        this.idle = idle;
    }
}
