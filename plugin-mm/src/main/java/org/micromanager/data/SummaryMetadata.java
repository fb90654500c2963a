package org.micromanager.data;

/** What is known about a whole store. */
public interface SummaryMetadata {
    /** Sets one fact at a time. */
    interface Builder {
        Builder axisOrder(String... axes);

        Builder intendedDimensions(Coords sizes);

        SummaryMetadata build();
    }
}
