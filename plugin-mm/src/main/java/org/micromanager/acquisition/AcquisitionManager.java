package org.micromanager.acquisition;

/** Multi-dimensional acquisitions. */
public interface AcquisitionManager {
    boolean isAcquisitionRunning();
}
