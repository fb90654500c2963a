package org.activestim.mm.session;

import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.activestim.holography.Calibration;
import org.activestim.loop.SafetyException;
import org.activestim.loop.probe.ShotPlan;
import org.activestim.loop.probe.ShotResults;
import org.activestim.loop.probe.TestShots;
import org.activestim.recording.Segmentation;
import org.activestim.task.Internal;
import org.activestim.task.Progress;
import org.jspecify.annotations.Nullable;

/** Test shots at the microscope. Live, quitting and STOP end them as they end a run. It is used once. */
@Internal
public final class ShotSession {
    private static final String STOPPED = "Stopped.";

    private final Microscope microscope;
    private final Calibration calibration;
    private final Segmentation cells;
    private final ShotPlan plan;
    private volatile boolean stopped;
    private volatile @Nullable TestShots shots;

    public ShotSession(Microscope microscope, Calibration calibration, Segmentation cells, ShotPlan plan) {
        this.microscope = microscope;
        this.calibration = calibration;
        this.cells = cells;
        this.plan = plan;
    }

    /** Gives light, so call it only on the user's explicit word. After {@link #stop} it throws a cancellation. */
    public void give(Progress progress, Consumer<ShotResults> watcher) throws InterruptedException {
        try (MicroscopeLease connection = MicroscopeLease.to(microscope)) {
            microscope.requireMatches(calibration, connection.rig());
            TestShots built = new TestShots(
                    connection.watch(calibration.power(), true),
                    microscope.clock(),
                    calibration,
                    cells,
                    plan,
                    connection);
            shots = built;
            if (stopped) {
                throw new CancellationException();
            }
            connection.haltBy(built::abort);
            connection.rig().warnings().forEach(progress::warn);
            built.give(progress, watcher);
        } catch (SafetyException ended) {
            if (STOPPED.equals(ended.getMessage())) {
                throw new CancellationException();
            }
            throw ended;
        }
    }

    /** From any thread. Returns with the gate read back as closed or the alarm raised. */
    public void stop() {
        stopped = true;
        TestShots underWay = shots;
        if (underWay != null) {
            underWay.abort(STOPPED);
        }
    }
}
