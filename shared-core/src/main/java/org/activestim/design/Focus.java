package org.activestim.design;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.estimate.bayes.planning.DesignInterest;

/**
 * The pairs that the experimenter cares about: chosen senders onto chosen responders, or a list of pairs. An empty choice
 * means all.
 */
public final class Focus {
    public static final Focus EVERY_PAIR = new Focus(new int[0], new int[0]);

    private final BitSet senders;
    private final BitSet responders;
    private final List<int[]> pairs;
    private final BitSet marked;

    public Focus(int[] senderCells, int[] responderCells) {
        this(setOf(senderCells), setOf(responderCells), Collections.emptyList(), new BitSet());
    }

    private Focus(BitSet senders, BitSet responders, List<int[]> pairs, BitSet marked) {
        this.senders = senders;
        this.responders = responders;
        this.pairs = pairs;
        this.marked = marked;
    }

    /** Pairs to confirm or refute: each sender onto the responder at the same place. */
    public static Focus onPairs(int[] senderCells, int[] responderCells) {
        if (senderCells.length != responderCells.length) {
            throw new IllegalArgumentException("Each pair needs a sender and a responder");
        }
        return new Focus(
                setOf(senderCells),
                setOf(responderCells),
                IntStream.range(0, senderCells.length)
                        .mapToObj(pair -> new int[] {senderCells[pair], responderCells[pair]})
                        .collect(Collectors.toList()),
                new BitSet());
    }

    /** With the hint that these cells show the opsin's marker, and so are likelier to fire. */
    public Focus withMarked(int[] cells) {
        return new Focus(senders, responders, pairs, setOf(cells));
    }

    private static BitSet setOf(int[] cells) {
        BitSet set = new BitSet();
        Arrays.stream(cells).forEach(set::set);
        return set;
    }

    public boolean includesSender(int cell) {
        return senders.isEmpty() || senders.get(cell);
    }

    public boolean includesResponder(int cell) {
        return responders.isEmpty() || responders.get(cell);
    }

    DesignInterest interest() {
        return new DesignInterest() {
            @Override
            public boolean includesSender(int cell) {
                return Focus.this.includesSender(cell);
            }

            @Override
            public boolean includesResponder(int cell) {
                return Focus.this.includesResponder(cell);
            }

            @Override
            public List<int[]> pairs() {
                return pairs;
            }

            @Override
            public boolean isMarked(int cell) {
                return marked.get(cell);
            }
        };
    }
}
