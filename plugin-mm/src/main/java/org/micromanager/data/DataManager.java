package org.micromanager.data;

import java.io.IOException;
import mmcorej.TaggedImage;
import mmcorej.org.json.JSONException;
import org.jspecify.annotations.Nullable;

/** Makes images and their stores. */
public interface DataManager {
    Coords.Builder coordsBuilder();

    SummaryMetadata.Builder summaryMetadataBuilder();

    Datastore createMultipageTIFFDatastore(String directory, boolean separateMetadata, boolean splitPositions)
            throws IOException;

    Image convertTaggedImage(TaggedImage image, Coords coords, @Nullable Metadata metadata) throws JSONException;
}
