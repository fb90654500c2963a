package org.activestim.fiji.shell;

import java.io.PrintStream;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.activestim.fiji.bridge.Catalogue;
import org.activestim.fiji.bridge.Failures;
import org.activestim.fiji.bridge.Host;
import org.activestim.fiji.bridge.OperationType;
import org.activestim.fiji.bridge.StreamHost;
import org.activestim.task.BadInputException;

/** The {@code activestim} command. Its exit status is 0 when done, 2 for bad input and 1 for our own fault. */
public final class Shell {
    private static final int DONE = 0;
    private static final int OUR_FAULT = 1;
    private static final int BAD_INPUT = 2;
    private static final int INTERRUPTED = 130;
    private static final long TIDY_UP_SECONDS = 5;

    private Shell() {}

    public static void main(String[] words) {
        StreamHost host = new StreamHost(System.out, System.err);
        CountDownLatch finished = new CountDownLatch(1);
        // On Ctrl-C or a scheduler's signal, the job gets a moment to remove its half-written files.
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            host.cancel();
            try {
                finished.await(TIDY_UP_SECONDS, TimeUnit.SECONDS);
            } catch (InterruptedException impatient) {
                Thread.currentThread().interrupt();
            }
        }));
        String line = words.length == 0 ? System.getenv(WindowsArguments.VARIABLE) : null;
        int status = run(host, System.err, line == null ? Arrays.asList(words) : WindowsArguments.split(line));
        finished.countDown();
        System.exit(status);
    }

    /** Runs one command line in this JVM, and returns its exit status. */
    public static int run(PrintStream out, PrintStream err, String... words) {
        return run(new StreamHost(out, err), err, Arrays.asList(words));
    }

    private static int run(Host host, PrintStream err, List<String> words) {
        try {
            dispatch(host, words);
            return DONE;
        } catch (RuntimeException | Error failure) {
            if (Failures.isCancellation(failure)) {
                err.println("activestim: cancelled.");
                return INTERRUPTED;
            }
            Optional<String> advice = Failures.advice(failure);
            if (advice.isPresent()) {
                err.println("activestim: " + advice.get());
                return BAD_INPUT;
            }
            err.println(
                    "activestim: this is a fault in ActiveStim, not in your data. Please report it with these lines.");
            failure.printStackTrace(err);
            return OUR_FAULT;
        }
    }

    private static void dispatch(Host host, List<String> words) {
        String first = words.isEmpty() ? "help" : words.get(0);
        if (first.equals("--version")) {
            host.print("ActiveStim " + Shell.class.getPackage().getImplementationVersion());
        } else if (Arrays.asList("help", "--help", "-h").contains(first)) {
            host.print(words.size() > 1 ? flags(words.get(1)).help().trim() : overview());
        } else if (words.contains("--help") || words.contains("-h")) {
            host.print(flags(first).help().trim());
        } else {
            flags(first)
                    .parse(words.subList(1, words.size()).toArray(new String[0]))
                    .run(host);
        }
    }

    private static Flags flags(String command) {
        OperationType type = Catalogue.named(command);
        if (!type.isHeadless()) {
            throw new BadInputException(command + " works on Fiji's windows. Run it there, from Plugins > ActiveStim > "
                    + type.menuLabel() + " or a macro.");
        }
        return new Flags(type);
    }

    private static String overview() {
        StringBuilder text =
                new StringBuilder(String.format(Locale.ROOT, "Usage: activestim COMMAND [--key value]...%n%n"));
        for (OperationType type : Catalogue.all()) {
            if (type.isHeadless()) {
                text.append(String.format(Locale.ROOT, "  %-10s %s%n", type.name(), type.description()));
            }
        }
        return text.append(System.lineSeparator())
                .append("\"activestim help COMMAND\" lists a command's keys.")
                .toString();
    }
}
