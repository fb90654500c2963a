package org.activestim.fiji.bridge;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.activestim.linalg.Algebra;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;
import org.scijava.command.Command;

/**
 * A command of ActiveStim. Its {@code @Plugin} annotation gives the shell {@code name}, the menu {@code label} and a
 * {@code description}; {@code headless = false} keeps it out of the shell.
 *
 * <p>Each {@code @Parameter} field, inherited ones included, is a key of the same lower-case name, and its initial
 * value is the default. A field that starts as null must be given unless it says {@code required = false}. The types
 * are String, File, File[], boolean, and int, long and double, boxed where they may be absent. {@code min}, {@code max}
 * and {@code choices} are enforced on every way in; {@code persist = false} keeps the dialog from remembering a value.
 */
public abstract class Operation implements Command {
    /** The {@code style} of a path that is a folder. */
    protected static final String FOLDER = "directory";

    /** The {@code style} of a path that may be a file or a folder. */
    protected static final String FILE_OR_FOLDER = "both";

    /** The {@code style} of a key that the dialog keeps folded away. Join styles with a comma. */
    protected static final String ADVANCED = "advanced";

    /** Does the work. Every key has been checked against its declaration by now. */
    protected abstract void execute(Host host) throws IOException;

    /** The way in for scripts, through SciJava's {@code CommandService}. It opens no window. */
    @Override
    public final void run() {
        run(new StreamHost(System.out, System.err));
    }

    /** Checks the keys, then does the work. */
    public final void run(Host host) {
        List<Key> keys = Key.allOf(getClass());
        for (Key key : keys) {
            key.check(this);
        }
        try {
            execute(host);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        if (Algebra.isLoaded() && keys.stream().anyMatch(key -> key.name().equals("out"))) {
            host.note("Matrix library: " + Algebra.describeBackEnd());
        }
        lastWord().ifPresent(host::print);
    }

    /** What the user should read last, once the work is done. */
    @Internal
    protected Optional<String> lastWord() {
        return Optional.empty();
    }

    /** Whether running it again may simply replace what it wrote. */
    @Internal
    public boolean isRepeatable() {
        return true;
    }

    /** The path of an optional key. */
    protected static @Nullable Path path(@Nullable File file) {
        return file == null ? null : file.toPath();
    }

    /** The paths of a key that takes several; empty when it was not given. */
    protected static List<Path> paths(File @Nullable [] files) {
        List<Path> paths = new ArrayList<>();
        for (File file : files == null ? new File[0] : files) {
            paths.add(file.toPath());
        }
        return paths;
    }

    /** The constant that a choice names, whatever its case and underscores: {@code leastsquares} is LEAST_SQUARES. */
    protected static <E extends Enum<E>> E constant(Class<E> type, String choice) {
        for (E constant : type.getEnumConstants()) {
            if (constant.name().replace("_", "").equalsIgnoreCase(choice.replaceAll("[-_]", ""))) {
                return constant;
            }
        }
        throw new IllegalArgumentException(type.getSimpleName() + " has no constant for the choice " + choice);
    }
}
