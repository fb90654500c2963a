package org.micromanager.data;

import java.io.IOException;

/** A store of images. */
public interface Datastore extends DataProvider {
    void setSummaryMetadata(SummaryMetadata summary) throws IOException;

    void putImage(Image image) throws IOException;

    void freeze() throws IOException;
}
