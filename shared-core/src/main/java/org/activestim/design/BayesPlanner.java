package org.activestim.design;

import java.util.List;
import java.util.Random;
import org.activestim.estimate.bayes.Draft;
import org.activestim.estimate.bayes.Outlook;
import org.activestim.estimate.bayes.Posterior;
import org.activestim.recording.Stimulus;

/** The default policy: each group is the one found to lower the posterior variance most. */
public final class BayesPlanner implements Planner {
    private static final int STARTS = 2;

    /** A cell is due for another look once an even design would have lit it this many times. */
    private static final int REVISIT_ROUNDS = 20;

    private final Outlook outlook;
    private final Focus focus;

    /** It knows the posterior's own trials already; record only later ones. */
    public BayesPlanner(Posterior posterior, Focus focus) {
        outlook = new Outlook(posterior, focus.interest());
        this.focus = focus;
    }

    @Override
    public Stimulus propose(Eligibility allowed, Random random) {
        Stimulus best = Stimulus.BLANK;
        double bestGain = Double.NEGATIVE_INFINITY;
        int overdue = overdue(allowed);
        for (int start = 0; start < STARTS; start++) {
            Draft draft = outlook.draft();
            Stimulus group = new GroupSearch(draft, outlook.cellCount(), allowed, random).run(overdue);
            if (draft.gain() > bestGain) {
                best = group;
                bestGain = draft.gain();
            }
        }
        return best;
    }

    /** Focus and expression drift, so no cell is given up for good. -1 when none is due. */
    private int overdue(Eligibility allowed) {
        int overdue = -1;
        long longest = (long) REVISIT_ROUNDS * outlook.cellCount() / allowed.groupSize();
        for (int cell = 0; cell < outlook.cellCount(); cell++) {
            if (allowed.trialsSinceTargeted(cell) > longest && allowed.allows(cell) && focus.includesSender(cell)) {
                overdue = cell;
                longest = allowed.trialsSinceTargeted(cell);
            }
        }
        return overdue;
    }

    @Override
    public double blankShare(int groupSize) {
        return outlook.blankShare(groupSize);
    }

    @Override
    public int choose(List<Stimulus> candidates, Random random) {
        int best = 0;
        double bestGain = Double.NEGATIVE_INFINITY;
        int first = random.nextInt(candidates.size()); // settles ties
        for (int step = 0; step < candidates.size(); step++) {
            int index = (first + step) % candidates.size();
            Stimulus candidate = candidates.get(index);
            Draft draft = outlook.draft();
            for (int target = 0; target < candidate.size(); target++) {
                draft.setDrive(candidate.cell(target), candidate.drive(target));
            }
            if (draft.gain() > bestGain) {
                best = index;
                bestGain = draft.gain();
            }
        }
        return best;
    }

    @Override
    public void record(Stimulus stimulus) {
        outlook.observe(stimulus);
    }
}
