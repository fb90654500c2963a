package org.activestim.mm.devices;

import org.activestim.loop.Clock;
import org.activestim.loop.Rig;
import org.activestim.loop.RigContract;
import org.junit.jupiter.api.Nested;

/** The rig over the core keeps the same contract as the virtual one. */
class CoreRigContractTest {
    @Nested
    class Plain extends RigContract {
        @Override
        protected Rig newRig(Clock clock) {
            return new CoreRig(new FakeCore(clock), FakeCore.devices().build(), clock, () -> false);
        }
    }

    @Nested
    class WithEveryOption extends RigContract {
        @Override
        protected Rig newRig(Clock clock) {
            FakeCore core = new FakeCore(clock);
            core.channels = 2;
            Devices devices = FakeCore.devices()
                    .channel(1)
                    .galvo("Galvo", 0, 0)
                    .trigger("Spiral", "State", "1", "0")
                    .pulseLength("Generator", "Length", 1)
                    .pulseStart("Generator", "Fire", "1", "")
                    .build();
            return new CoreRig(core, devices, clock, () -> false);
        }
    }
}
