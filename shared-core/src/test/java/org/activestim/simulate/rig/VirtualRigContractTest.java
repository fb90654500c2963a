package org.activestim.simulate.rig;

import org.activestim.loop.Clock;
import org.activestim.loop.Rig;
import org.activestim.loop.RigContract;
import org.junit.jupiter.api.Nested;

class VirtualRigContractTest {
    @Nested
    class TimedInSoftware extends RigContract {
        @Override
        protected Rig newRig(Clock clock) {
            return VirtualRig.builder(clock).neurons(4).build();
        }
    }

    @Nested
    class TimedInHardware extends RigContract {
        @Override
        protected Rig newRig(Clock clock) {
            return VirtualRig.builder(clock).neurons(4).timesPulses(true).build();
        }
    }
}
