package org.activestim.task;

import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;

/** Listens to a long job, and can stop it. Calls may come from any thread. */
public interface Progress {
    /** Hears nothing and never cancels. */
    Progress SILENT = of((activity, fractionDone) -> {}, plainWords -> {});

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
        return of((inner, innerFraction) -> step(activity, fractionDone), plainWords -> {});
    }

    @Internal
    static Progress of(ObjDoubleConsumer<String> onStep, Consumer<String> onWarning) {
        return new Progress() {
            @Override
            public void step(String activity, double fractionDone) {
                onStep.accept(activity, fractionDone);
            }

            @Override
            public void warn(String plainWords) {
                onWarning.accept(plainWords);
            }
        };
    }

    /** Hears nothing, and cancels at the first step at which {@code stopped} holds. */
    @Internal
    static Progress until(BooleanSupplier stopped) {
        return of(
                (activity, fractionDone) -> {
                    if (stopped.getAsBoolean()) {
                        throw new CancellationException();
                    }
                },
                plainWords -> {});
    }
}
