package org.activestim.mm.session;

import com.google.common.eventbus.Subscribe;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.activestim.holography.PowerCurve;
import org.activestim.loop.Alarm;
import org.activestim.loop.Rig;
import org.activestim.loop.RigException;
import org.activestim.mm.devices.CoreRig;
import org.activestim.task.BadInputException;
import org.activestim.task.Threads;
import org.jspecify.annotations.Nullable;
import org.micromanager.Studio;
import org.micromanager.events.LiveModeEvent;
import org.micromanager.events.ShutdownCommencingEvent;

/** One job's hold on the microscope. While it lasts, Live and shutdown halt the job, which closes the gate. */
final class MicroscopeLease implements Alarm, AutoCloseable {
    private static final long SHUTDOWN_PATIENCE_MILLIS = 15_000;
    private static final AtomicBoolean HELD = new AtomicBoolean();
    private static volatile @Nullable MicroscopeLease holder;

    private final Studio studio;
    private final Rig rig;
    private final long ownerId = Thread.currentThread().getId();
    private final CountDownLatch released = new CountDownLatch(1);
    private volatile Consumer<String> halter = reason -> {};
    private volatile @Nullable String haltReason;
    private volatile @Nullable WatchedRig watched;
    private volatile boolean armed;
    private volatile boolean alarmed;
    private volatile boolean shuttingDown;

    private MicroscopeLease(Studio studio, Rig rig) {
        this.studio = studio;
        this.rig = rig;
    }

    /** Switches Live off. Two jobs at once would each keep to the dose limits and pass them together. */
    static MicroscopeLease to(Microscope microscope) {
        if (!HELD.compareAndSet(false, true)) {
            throw new BadInputException("ActiveStim is already using the microscope. Stop that run or script first.");
        }
        try {
            Studio studio = microscope.studio();
            if (!microscope.isVirtual()) {
                if (studio.acquisitions().isAcquisitionRunning()) {
                    throw new BadInputException("An acquisition is using the camera. Let it end, or stop it.");
                }
                studio.live().setLiveModeOn(false);
            }
            MicroscopeLease connection = new MicroscopeLease(studio, microscope.newRig());
            studio.events().registerForEvents(connection);
            holder = connection;
            return connection;
        } catch (RuntimeException | Error failure) {
            HELD.set(false);
            throw failure;
        }
    }

    /** Halts whichever job holds the microscope, and says whether there was one. Returns at once. */
    static boolean haltHolder(String reason) {
        MicroscopeLease held = holder;
        if (held != null) {
            held.halt(reason);
        }
        return held != null;
    }

    static boolean isHeldBy(Thread thread) {
        MicroscopeLease held = holder;
        return held != null && held.ownerId == thread.getId();
    }

    static boolean holdsDevices() {
        MicroscopeLease held = holder;
        return held != null && held.rig instanceof CoreRig;
    }

    Rig rig() {
        return rig;
    }

    /** The rig for all that touches the light, so that the window can show it. */
    Rig watch(@Nullable PowerCurve power, boolean withLight) {
        WatchedRig shown = new WatchedRig(rig, power);
        watched = shown;
        armed = withLight;
        return shown;
    }

    /** Empty while no job holds the microscope. */
    static Optional<Beam> beamOfHolder() {
        return Optional.ofNullable(holder).map(held -> held.watched).map(WatchedRig::beam);
    }

    static boolean holderIsArmed() {
        MicroscopeLease held = holder;
        return held != null && held.armed;
    }

    boolean isShuttingDown() {
        return shuttingDown;
    }

    /** Says how the job is halted, before it gives any light; throws if it is already too late to start. */
    void haltBy(Consumer<String> action) {
        halter = action;
        requireNotHalted();
    }

    void requireNotHalted() {
        String reason = haltReason;
        if (reason != null) {
            throw new RigException(reason);
        }
    }

    @Override
    public void raise(String plainWords) {
        alarmed = true;
        Microscope.raiseAlarm(studio, plainWords);
    }

    /** Live stops our sequence even while it is suspended. */
    @Subscribe
    public void onLive(LiveModeEvent event) {
        if (event.isOn() && rig instanceof CoreRig) {
            halt("Live was switched on, which takes the camera away.");
        }
    }

    /**
     * The core is deleted as soon as this returns, and leaves an open gate open. So this is the one place where the
     * Swing thread waits, and Micro-Manager stays up if the job does not end or the alarm has to be seen.
     */
    @Subscribe
    public void onShutdown(ShutdownCommencingEvent event) {
        onShutdown(event, SHUTDOWN_PATIENCE_MILLIS);
    }

    void onShutdown(ShutdownCommencingEvent event, long patienceMillis) {
        // Whoever insists, by quitting a second time, may go.
        if (event.isCanceled() || shuttingDown) {
            return;
        }
        shuttingDown = true;
        halt("Micro-Manager was closed.");
        if (!awaitRelease(patienceMillis) || alarmed || (rig instanceof CoreRig && ((CoreRig) rig).mayBeOpen())) {
            event.cancelShutdown();
        }
    }

    @Override
    public void close() {
        try {
            holder = null;
            halter = reason -> {};
            if (rig instanceof CoreRig) {
                ((CoreRig) rig).disconnect();
            }
            studio.events().unregisterForEvents(this);
        } finally {
            HELD.set(false);
            released.countDown();
        }
    }

    private void halt(String reason) {
        haltReason = reason;
        Threads.start("halt", () -> halter.accept(reason));
    }

    private boolean awaitRelease(long millis) {
        try {
            return released.await(millis, TimeUnit.MILLISECONDS);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            return false;
        }
    }
}
