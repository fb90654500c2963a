package org.micromanager.data;

/** What is known about one image. */
public interface Metadata {}
