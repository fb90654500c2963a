package org.micromanager;

import org.micromanager.propertymap.MutablePropertyMapView;

/** What is remembered for one user. */
public interface UserProfile {
    MutablePropertyMapView getSettings(Class<?> owner);
}
