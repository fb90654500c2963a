package org.activestim.formats.npy;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.io.IOUtils;

/** The numbers of an array in the order of the file, through one small buffer. */
final class NumberStream implements Closeable {
    private static final int CHUNK_BYTES = 1 << 16;

    private final InputStream in;
    private final NumberType type;
    private final byte[] chunk = new byte[CHUNK_BYTES];

    NumberStream(InputStream in, NumberType type) {
        this.in = in;
        this.type = type;
    }

    void read(double[] target, int start, int count) throws IOException {
        for (int done = 0; done < count; ) {
            int now = Math.min(count - done, CHUNK_BYTES / type.bytes());
            IOUtils.readFully(in, chunk, 0, now * type.bytes());
            type.decode(chunk, target, start + done, now);
            done += now;
        }
    }

    void skip(long count) throws IOException {
        skipBytes(count * type.bytes());
    }

    void skipBytes(long count) throws IOException {
        for (long left = count; left > 0; ) {
            long skipped = in.skip(left);
            if (skipped <= 0) {
                IOUtils.readFully(in, chunk, 0, 1);
            }
            left -= Math.max(skipped, 1);
        }
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
