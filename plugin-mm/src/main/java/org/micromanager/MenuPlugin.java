package org.micromanager;

/** Declared in full, because we implement it. */
public interface MenuPlugin extends MMPlugin {
    String getSubMenu();

    void onPluginSelected();
}
