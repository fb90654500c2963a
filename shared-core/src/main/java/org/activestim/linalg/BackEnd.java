package org.activestim.linalg;

import java.util.Locale;
import java.util.function.Supplier;

/** The kernels that this process runs on, and why if they are not OpenBLAS. */
final class BackEnd {
    private static final int LONGEST_CAUSE = 160;

    final Kernels kernels;
    final String description;

    private BackEnd(Kernels kernels, String description) {
        this.kernels = kernels;
        this.description = description;
    }

    /** {@code wanted} is the property {@code activestim.kernels}, and {@code system} is {@code os.name}. */
    static BackEnd choose(String wanted, String system, Supplier<Kernels> openBlas) {
        if (wanted.equals("ejml")) {
            return fallback("activestim.kernels asks for it");
        }
        try {
            Kernels loaded = openBlas.get();
            boolean windows = system.toLowerCase(Locale.ROOT).startsWith("windows");
            return new BackEnd(windows ? new OneCallAtATime(loaded) : loaded, loaded.name());
        } catch (LinkageError | RuntimeException failure) {
            return fallback(reasonFor(failure, isOldMac(system, System.getProperty("os.version", ""))));
        }
    }

    private static BackEnd fallback(String reason) {
        Kernels ejml = new EjmlKernels();
        return new BackEnd(ejml, ejml.name() + ", which is slower than OpenBLAS, because " + reason);
    }

    /** There the loader may only name a symbol that it lacks. Java 8 calls every macOS from 11 on 10.16. */
    static boolean isOldMac(String system, String version) {
        return system.startsWith("Mac") && version.matches("1[0-4](\\..*)?") && !version.startsWith("10.16");
    }

    private static String reasonFor(Throwable failure, boolean isOldMac) {
        Throwable root = failure;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        String message = String.valueOf(root.getMessage())
                .replaceAll("\\s++", " ")
                // The folders are long, and hold the user's name.
                .replaceAll("(?<![\\w/])/[^:]*/", "");
        String cause = " (" + message.substring(0, Math.min(message.length(), LONGEST_CAUSE)) + ")";
        if (root instanceof ClassNotFoundException || root instanceof NoClassDefFoundError) {
            return "the openblas or javacpp jar is missing, or another plugin brought another version" + cause;
        }
        if (root instanceof IncompatibleClassChangeError) {
            return "another plugin brought another version of javacpp or openblas" + cause;
        }
        if (message.contains("GLIBC") || message.matches(".*(newer than running OS|Symbol not found).*") || isOldMac) {
            return "this operating system is older than OpenBLAS needs" + cause;
        }
        if (message.matches(".*library.path.*")) {
            return "OpenBLAS for this system was not found, or could not be unpacked into the home folder" + cause;
        }
        return "OpenBLAS did not load" + cause;
    }
}
