package org.activestim.mm.devices;

import java.io.IOException;
import java.nio.file.Path;
import mmcorej.TaggedImage;
import mmcorej.org.json.JSONException;
import mmcorej.org.json.JSONObject;
import org.activestim.loop.Frame;
import org.activestim.loop.FrameSink;
import org.activestim.recording.CameraGeometry;
import org.jspecify.annotations.Nullable;
import org.micromanager.data.Coords;
import org.micromanager.data.DataManager;
import org.micromanager.data.Datastore;

/** Saves raw frames as Micro-Manager's multipage TIFF, where a frame's time point is its number in the log. */
public final class DatastoreSink implements FrameSink {
    /** Only sizes the store's index; a run may end sooner or later. */
    private static final int INTENDED_FRAMES = 1;

    private final DataManager data;
    private final Path folder;
    private final CameraGeometry camera;
    private @Nullable Datastore store;

    /** The folder must not exist. It is made at the first frame, so a run that is refused leaves none. */
    public DatastoreSink(DataManager data, Path folder, CameraGeometry camera) {
        this.data = data;
        this.folder = folder;
        this.camera = camera;
    }

    @Override
    public void save(int index, Frame frame) throws IOException {
        try {
            Datastore target = store == null ? open() : store;
            Coords place = data.coordsBuilder().t(index).c(0).z(0).p(0).build();
            target.putImage(data.convertTaggedImage(tagged(frame), place, null));
        } catch (JSONException | RuntimeException failure) {
            throw new IOException("Micro-Manager could not save frame " + index + " in " + folder, failure);
        }
    }

    @Override
    public void close() throws IOException {
        try (Datastore finished = store) {
            store = null;
            if (finished != null) {
                finished.freeze();
            }
        }
    }

    private Datastore open() throws IOException {
        Datastore opened = data.createMultipageTIFFDatastore(folder.toString(), false, false);
        store = opened;
        // Without intended dimensions, given first, the store fails at its first image.
        opened.setSummaryMetadata(data.summaryMetadataBuilder()
                .axisOrder("channel", "z", "position", "time")
                .intendedDimensions(
                        data.coordsBuilder().t(INTENDED_FRAMES).c(1).z(1).p(1).build())
                .build());
        return opened;
    }

    /** The camera's own image with its metadata or, from the virtual rig, the pixels alone. */
    private TaggedImage tagged(Frame frame) throws JSONException {
        Object source = frame.source();
        if (source instanceof TaggedImage) {
            return (TaggedImage) source;
        }
        JSONObject tags = new JSONObject()
                .put("Width", camera.widthPixels())
                .put("Height", camera.heightPixels())
                .put("PixelType", "GRAY16")
                .put("BitDepth", 16)
                .put("ImageNumber", Long.toString(frame.number()));
        return new TaggedImage(frame.pixels(), tags);
    }
}
