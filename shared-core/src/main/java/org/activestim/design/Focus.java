package org.activestim.design;

import java.util.BitSet;

/** The pairs that the experimenter cares about: chosen senders onto chosen responders. An empty choice means all. */
public final class Focus {
    public static final Focus EVERY_PAIR = new Focus(new int[0], new int[0]);

    private final BitSet senders = new BitSet();
    private final BitSet responders = new BitSet();

    public Focus(int[] senderCells, int[] responderCells) {
        for (int cell : senderCells) {
            senders.set(cell);
        }
        for (int cell : responderCells) {
            responders.set(cell);
        }
    }

    public boolean includesSender(int cell) {
        return senders.isEmpty() || senders.get(cell);
    }

    public boolean includesResponder(int cell) {
        return responders.isEmpty() || responders.get(cell);
    }
}
