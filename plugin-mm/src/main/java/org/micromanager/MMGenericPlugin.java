package org.micromanager;

import org.scijava.plugin.SciJavaPlugin;

/** Declared in full, because we implement it. */
public interface MMGenericPlugin extends SciJavaPlugin {}
