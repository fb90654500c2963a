package org.micromanager.data;

/** Pixels with their place and metadata. */
public interface Image {}
