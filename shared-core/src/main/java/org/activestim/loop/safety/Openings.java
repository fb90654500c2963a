package org.activestim.loop.safety;

import java.util.ArrayList;
import java.util.List;
import org.activestim.loop.Pulse;

/** The times for which the gate was open in one train, as they were measured. */
final class Openings {
    private final List<long[]> startsAndEnds = new ArrayList<>();

    void add(long startNanos, long endNanos) {
        startsAndEnds.add(new long[] {startNanos, endNanos});
    }

    long litNanos() {
        return startsAndEnds.stream().mapToLong(each -> each[1] - each[0]).sum();
    }

    long endNanos() {
        return startsAndEnds.get(startsAndEnds.size() - 1)[1];
    }

    /** Enters each in the ledger, and returns them as one. There must have been one. */
    Pulse enterIn(DoseLedger ledger, int[] cells, double milliwatts) {
        startsAndEnds.forEach(each -> ledger.record(cells, new Pulse(each[0], each[1], milliwatts)));
        return new Pulse(startsAndEnds.get(0)[0], endNanos(), litNanos(), milliwatts);
    }
}
