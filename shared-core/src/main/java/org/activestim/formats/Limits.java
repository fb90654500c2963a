package org.activestim.formats;

import java.nio.file.Path;
import java.util.Locale;
import org.activestim.task.BadInputException;

/** The most that a file may hold. These lie far above real use, so a file beyond them is taken to be damaged. */
public enum Limits {
    ROIS("ROIs", 200_000),
    FRAMES("frames", 20_000_000),
    TRIALS("trials", 2_000_000),
    IMAGE_SIDE("pixels along one side of the image", 32_768),
    NUMBERS_IN_MATRIX("numbers in one matrix", 2_000_000_000),
    TEXT_BYTES("bytes of text", 1_000_000_000);

    private final String what;
    private final int most;

    Limits(String what, int most) {
        this.what = what;
        this.most = most;
    }

    public int most() {
        return most;
    }

    /** Returns {@code count} when it is within the limit, and refuses the file otherwise. */
    public int check(Path file, long count) {
        if (count > most) {
            throw BadInputException.in(
                    file,
                    String.format(
                            Locale.ROOT,
                            "has %,d %s, and the limit is %,d. If the file is sound, split it.",
                            count,
                            what,
                            most));
        }
        return (int) count;
    }
}
