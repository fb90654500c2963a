package org.activestim.loop;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the parts of a started run share. */
final class Session {
    final Setup setup;
    final Clock clock;
    final Controls controls;
    final Guard guard;
    final JournalWriter journal;
    final @Nullable FrameSaver saver;

    /** Only the loop's thread touches it. */
    final Snapshot.Draft view;

    Session(
            Setup setup,
            Controls controls,
            Guard guard,
            JournalWriter journal,
            @Nullable FrameSaver saver,
            Snapshot.Draft view) {
        this.setup = setup;
        this.clock = setup.clock;
        this.controls = controls;
        this.guard = guard;
        this.journal = journal;
        this.saver = saver;
        this.view = view;
    }

    <T> T timed(Timing.Step step, Supplier<T> job) {
        long start = System.nanoTime();
        T result = job.get();
        controls.timing.add(step, System.nanoTime() - start);
        return result;
    }
}
