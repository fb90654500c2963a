package org.activestim.estimate.bayes;

import org.activestim.estimate.bayes.data.Observations;
import org.activestim.estimate.bayes.modes.LowRankModes;

/** Which rounds of one fit look for modes, and when it may stop. It follows what the first round finds. */
final class RoundSchedule {
    /** How a fit begins, and how far it goes. */
    enum Kind {
        FRESH,
        /** A fresh fit that only checks another. It stops after one round if that shows no effects, or a textbook case. */
        CONTROL,
        /** The second attempt at trials whose first fit ran away: safe steps, no inferred firing and no connections. */
        CAUTIOUS,
        /** From an earlier fit. */
        WARM
    }

    /** What the model holds so far. */
    enum Contents {
        /** Nothing but modes and white noise, so that another pass would bring little news. */
        TEXTBOOK,
        /** The noise has a structure too. */
        PLAIN,
        /** Firing, connections or faint effects are to be learnt. */
        RICH
    }

    /** Settled when a round moves the modes by less than this share of their standard deviation. */
    static final double SETTLED = 0.12;
    /** Each draw of many connections shakes the modes by about this much. */
    private static final double SETTLED_BESIDE_DRAWS = 0.7;

    private static final double SETTLED_LOG_NOISE = 0.05;

    private static final int MOST_ROUNDS = 18;
    private static final int MOST_WARM_ROUNDS = 3;
    /** Beyond this a round takes longer than a trial, so a refit leaves what is unsettled to the next one. */
    private static final int MOST_CELLS_FOR_WARM_ROUNDS = 1000;

    private static final double GROWTH_BETWEEN_SEARCHES = 1.5;
    /** The least rounds for each kind of contents. */
    private static final int TEXTBOOK_ROUNDS = 2;

    private static final int PLAIN_ROUNDS = 4;
    private static final int RICH_ROUNDS = 8;
    /** Among few pairs, what one round learns of the priors is noisy, and rounds are cheap. */
    private static final int SMALL_ROUNDS = 14;

    private static final int SMALL_PAIRS = 20_000;
    /** Where connections go first, modes are looked for in these rounds. */
    private static final int FIRST_LATE_GROWTH = 5;

    private static final int LAST_LATE_GROWTH = 6;

    final Kind kind;
    /** For a refit of one round, with few sweeps in it. */
    final boolean isHurried;

    private final boolean isSmall;
    private final int mostRounds;
    private int round = 1;
    private boolean connectionsFirst;

    RoundSchedule(Kind kind, Observations seen) {
        this.kind = kind;
        isSmall = (long) seen.cells.varying.length * seen.cellCount() < SMALL_PAIRS;
        isHurried = !isFresh() && seen.cellCount() > MOST_CELLS_FOR_WARM_ROUNDS;
        mostRounds = isFresh() ? MOST_ROUNDS : isHurried ? 1 : MOST_WARM_ROUNDS;
    }

    boolean isFresh() {
        return kind != Kind.WARM;
    }

    /** From 1; a refit begins with the second, since it has effects to judge by. */
    int round() {
        return isFresh() ? round : round + 1;
    }

    /** Each round counts for a fifth of what is left, and {@code part} of the present one is done. */
    double fractionDone(double part) {
        return 1 - Math.pow(0.8, round - 1 + part);
    }

    boolean growsModes() {
        if (!isFresh()) {
            return round == 1;
        }
        return connectionsFirst ? round >= FIRST_LATE_GROWTH && round <= LAST_LATE_GROWTH : round < PLAIN_ROUNDS;
    }

    /**
     * Whether a hurried refit can spare the eigendecomposition: it has neither clear modes nor faint effects, and the trials
     * have not grown by enough to look for them again.
     */
    boolean skipsSearch(EffectTerms effects, int trialsBefore, int trialsNow) {
        return isHurried
                && effects.modes.rank == 0
                && !effects.faint.isPresent()
                && searchesBy(trialsBefore) == searchesBy(trialsNow);
    }

    private static int searchesBy(int trials) {
        return (int) (Math.log(trials) / Math.log(GROWTH_BETWEEN_SEARCHES));
    }

    /** Where the first round keeps no mode, the connections go first. */
    void learnt(LowRankModes modes) {
        connectionsFirst |= round() == 1 && modes.factors.count() == 0;
    }

    boolean endsControl(Contents contents, LowRankModes modes) {
        return kind == Kind.CONTROL
                && (contents == Contents.TEXTBOOK || (contents == Contents.PLAIN && modes.rank == 0));
    }

    /** @param noiseFall the mean fall of the cells' log noise in this round */
    boolean isSettled(Contents contents, EffectTerms effects, double noiseFall) {
        double movement = effects.sparse.isPresent() ? SETTLED_BESIDE_DRAWS : isFresh() ? SETTLED : 2 * SETTLED;
        return (!isFresh() || round >= Math.max(leastRounds(contents), connectionsFirst ? LAST_LATE_GROWTH : 0))
                && !effects.modes.roomForMore
                && noiseFall < SETTLED_LOG_NOISE
                && effects.modes.movement <= movement;
    }

    private int leastRounds(Contents contents) {
        if (contents == Contents.RICH) {
            return isSmall ? SMALL_ROUNDS : RICH_ROUNDS;
        }
        return contents == Contents.TEXTBOOK && !isSmall ? TEXTBOOK_ROUNDS : PLAIN_ROUNDS;
    }

    boolean isOutOfRounds() {
        return round == mostRounds;
    }

    void advance() {
        round++;
    }
}
