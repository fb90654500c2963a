package org.activestim.estimate.bayes.planning;

import java.util.Collections;
import java.util.List;
import org.activestim.task.Internal;

/** What an experimenter wants to learn, and knows beforehand of who may fire. */
@Internal
public interface DesignInterest {
    boolean includesSender(int cell);

    boolean includesResponder(int cell);

    /** Pairs to confirm or refute, each a sender and a responder. Empty for all pairs of those included. */
    default List<int[]> pairs() {
        return Collections.emptyList();
    }

    /** Whether the cell shows the marker that comes with the opsin. */
    default boolean isMarked(int cell) {
        return false;
    }
}
