package org.micromanager.propertymap;

/** One owner's remembered values. */
public interface MutablePropertyMapView {
    String getString(String key, String fallback);

    MutablePropertyMapView putString(String key, String value);
}
