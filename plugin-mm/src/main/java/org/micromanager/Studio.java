package org.micromanager;

import mmcorej.CMMCore;
import org.micromanager.acquisition.AcquisitionManager;
import org.micromanager.data.DataManager;
import org.micromanager.events.EventManager;

/** The running application. */
public interface Studio {
    CMMCore core();

    LogManager logs();

    UserProfile profile();

    SnapLiveManager live();

    EventManager events();

    AcquisitionManager acquisitions();

    DataManager data();
}
