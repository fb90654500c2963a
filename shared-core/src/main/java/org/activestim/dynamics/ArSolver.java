package org.activestim.dynamics;

import org.activestim.task.Progress;

/** Minimises the squared one-step error over one family of models, for fixed regressors. */
interface ArSolver {
    /** One coupling for each regressor block of {@link Moments}. Later calls may start from the last answer. */
    Coupling[] solve(Moments.Response response, Progress progress);
}
