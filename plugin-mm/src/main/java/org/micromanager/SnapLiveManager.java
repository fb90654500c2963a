package org.micromanager;

/** The Live button. */
public interface SnapLiveManager {
    boolean isLiveModeOn();

    void setLiveModeOn(boolean on);
}
