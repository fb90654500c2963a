package org.micromanager;

/** Declared in full, because we implement it. */
public interface MMPlugin extends MMGenericPlugin {
    void setContext(Studio studio);

    String getName();

    String getHelpText();

    String getVersion();

    String getCopyright();
}
