package org.activestim.mm;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import mmcorej.TaggedImage;
import org.micromanager.data.Coords;
import org.micromanager.data.DataManager;
import org.micromanager.data.Datastore;
import org.micromanager.data.Image;
import org.micromanager.data.Metadata;
import org.micromanager.data.SummaryMetadata;

/** Stores that, like the multipage TIFF store, want a new folder and then intended dimensions before any image. */
public final class FakeData implements DataManager {
    public final List<Saved> saved = new CopyOnWriteArrayList<>();
    public volatile int roomForImages = Integer.MAX_VALUE;
    public volatile boolean frozen;
    public volatile boolean closed;

    /** An image with its time point. */
    public record Saved(int time, TaggedImage image) implements Image {}

    private record Place(int time) implements Coords, Coords.Builder {
        @Override
        public Coords.Builder t(int index) {
            return new Place(index);
        }

        @Override
        public Coords.Builder c(int index) {
            return this;
        }

        @Override
        public Coords.Builder z(int index) {
            return this;
        }

        @Override
        public Coords.Builder p(int index) {
            return this;
        }

        @Override
        public Coords build() {
            return this;
        }
    }

    private record Summary(boolean sized) implements SummaryMetadata, SummaryMetadata.Builder {
        @Override
        public SummaryMetadata.Builder axisOrder(String... axes) {
            return this;
        }

        @Override
        public SummaryMetadata.Builder intendedDimensions(Coords sizes) {
            return new Summary(true);
        }

        @Override
        public SummaryMetadata build() {
            return this;
        }
    }

    @Override
    public Coords.Builder coordsBuilder() {
        return new Place(0);
    }

    @Override
    public SummaryMetadata.Builder summaryMetadataBuilder() {
        return new Summary(false);
    }

    @Override
    public Image convertTaggedImage(TaggedImage image, Coords coords, Metadata metadata) {
        return new Saved(((Place) coords).time(), image);
    }

    @Override
    public Datastore createMultipageTIFFDatastore(String directory, boolean separate, boolean split)
            throws IOException {
        Files.createDirectory(Path.of(directory));
        return new Datastore() {
            private boolean sized;

            @Override
            public void setSummaryMetadata(SummaryMetadata summary) {
                sized = ((Summary) summary).sized();
            }

            @Override
            public void putImage(Image image) throws IOException {
                if (!sized) {
                    throw new NullPointerException("intended dimensions");
                }
                if (saved.size() == roomForImages) {
                    throw new IOException("No space left on device");
                }
                saved.add((Saved) image);
            }

            @Override
            public void freeze() {
                frozen = true;
            }

            @Override
            public void close() {
                closed = true;
            }
        };
    }
}
