package org.micromanager.data;

import java.io.Closeable;

/** A source of images. */
public interface DataProvider extends Closeable {}
