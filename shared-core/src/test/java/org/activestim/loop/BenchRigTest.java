package org.activestim.loop;

/** The rig on which the loop is tested keeps the same contract as the real ones. */
class BenchRigTest extends RigContract {
    @Override
    protected Rig newRig(Clock clock) {
        return new BenchRig(clock);
    }
}
