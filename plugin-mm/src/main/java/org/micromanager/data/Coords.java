package org.micromanager.data;

/** An image's place in a store. */
public interface Coords {
    /** Sets one axis at a time. */
    interface Builder {
        Builder t(int time);

        Builder c(int channel);

        Builder z(int slice);

        Builder p(int position);

        Coords build();
    }
}
