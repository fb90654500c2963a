package org.activestim.task;

import java.util.concurrent.CancellationException;

/** Listens to a long job, and can stop it. Calls may come from any thread. */
public interface Progress {
    /** Hears nothing and never cancels. */
    Progress SILENT = new Progress() {
        @Override
        public void step(String activity, double fractionDone) {}

        @Override
        public void warn(String plainWords) {}
    };

    /**
     * Says what is under way. Jobs call this at least every second or so, because it is also where they stop.
     *
     * @throws CancellationException when the user has cancelled
     */
    void step(String activity, double fractionDone);

    /** Something that the user should know, which does not stop the job. */
    void warn(String plainWords);

    /** For an inner job: its steps all show as this one step, and its warnings are dropped. */
    default Progress within(String activity, double fractionDone) {
        Progress outer = this;
        return new Progress() {
            @Override
            public void step(String innerActivity, double innerFraction) {
                outer.step(activity, fractionDone);
            }

            @Override
            public void warn(String plainWords) {}
        };
    }
}
