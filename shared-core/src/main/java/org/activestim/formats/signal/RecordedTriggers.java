package org.activestim.formats.signal;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.activestim.formats.FileErrors;
import org.activestim.formats.InputFile;
import org.activestim.formats.stimlog.LogContext;
import org.activestim.formats.text.TextTable;
import org.activestim.task.BadInputException;
import org.jspecify.annotations.Nullable;

/** The channels of a recorded signal. It finds the trigger and the frame clock among them, and says which it took. */
final class RecordedTriggers {
    private static final Pattern CLOCK_NAME = Pattern.compile("(?i).*(frame|vsync).*");
    /** From the surest sign of the photostimulus to the least. */
    private static final String[] TRIGGER_NAMES = {
        "markpoint|photostim|opto|uncag|holo", "slm|pockels|laser", "stim|trig"
    };

    private static final String NO_CLOCK = "none";

    private final Path file;
    final List<Pulses> channels;

    RecordedTriggers(Path file, List<Pulses> channels) {
        this.file = file;
        this.channels = channels;
    }

    /** Reads the file only once, however often its log is tried in other ways. */
    static RecordedTriggers of(InputFile file, LogContext context, Function<Path, List<Pulses>> reading) {
        return context.remembered(
                file.path(),
                RecordedTriggers.class,
                () -> new RecordedTriggers(file.path(), reading.apply(file.path())));
    }

    boolean hasClockThatFits(LogContext context) {
        return clock(context).filter(clock -> clock.fits).isPresent();
    }

    /** {@code withoutClock} is told when no clock was found, and the signal's time 0 stands for the first frame. */
    double[] onsetFrames(LogContext context, Consumer<String> withoutClock) {
        return onsetFrames(context, withoutClock, null);
    }

    /** The same for the cycles of a T-series, whose seconds {@code frameAt} places unless a clock fits the recording. */
    double[] onsetFrames(LogContext context, Consumer<String> withoutClock, @Nullable DoubleUnaryOperator frameAt) {
        FrameClock clock = clock(context)
                .filter(found -> found.fits
                        || frameAt == null
                        || context.options().frameClockChannel().isPresent())
                .orElse(null);
        Function<Pulses, double[]> onsetsOf = channel -> {
            UnaryOperator<double[]> covered = all -> Arrays.stream(all)
                    .filter(time -> clock == null || clock.covers(time))
                    .toArray();
            double[] starts = channel.trainStarts();
            return Stream.of(channel.seconds, starts, covered.apply(channel.seconds), covered.apply(starts))
                    .filter(way -> way.length == context.expectedTrials())
                    .findFirst()
                    .orElse(starts);
        };
        Pulses trigger = trigger(context, clock, onsetsOf);
        double[] seconds = onsetsOf.apply(trigger);
        String taken = "The onsets are "
                + (seconds.length == trigger.count()
                        ? "the " + seconds.length
                        : seconds.length + " of the " + trigger.count())
                + " rising edges of " + FileErrors.quote(trigger.name) + " in " + file.getFileName()
                + (seconds.length == trigger.count() ? "" : " (the others lie within a train, or outside the imaging)");
        if (trigger.restsHigh) {
            context.doubt(
                    FileErrors.quote(trigger.name)
                            + " is high most of the time, so its rising edges may be the ends of its pulses.",
                    "If so, set shiftframes to minus their length.");
        }
        if (clock == null && frameAt != null) {
            withoutClock.accept(taken
                    + ". No frame clock was used, so each cycle's signal was taken to start with its first frame.");
            return Arrays.stream(seconds).map(frameAt).toArray();
        }
        if (clock == null) {
            double rate = context.frameRateHertz();
            withoutClock.accept(
                    taken + ". No frame clock was used, so the signal was taken to start with the first frame.");
            return Arrays.stream(seconds).map(time -> time * rate).toArray();
        }
        context.note(taken + ", placed by the frame clock " + FileErrors.quote(clock.name)
                + (clock.pulsesPerFrame > 1 ? " at " + clock.pulsesPerFrame + " pulses a frame" : "")
                + ". Set trigger or frameclock to choose others.");
        if (!clock.fits) {
            context.doubt(
                    "The frame clock has " + clock.pulseCount() + " pulses, but the recording has "
                            + context.recording().frameCount() + " frames. They were counted from the first.",
                    "Check that the signal covers this recording and no other.");
        }
        return Arrays.stream(seconds).map(clock::frameAt).toArray();
    }

    private Optional<FrameClock> clock(LogContext context) {
        int frames = context.recording().frameCount();
        Function<Pulses, FrameClock> asClock = channel ->
                FrameClock.of(channel, frames, context.knownFrameRateHertz().orElse(Double.NaN));
        Optional<String> asked = context.options().frameClockChannel();
        if (asked.isPresent()) {
            return asked.filter(name -> !name.equalsIgnoreCase(NO_CLOCK))
                    .map(name -> named("frameclock", name, 2))
                    .map(asClock);
        }
        return channels.stream()
                .filter(channel -> channel.count() >= 2 && 2L * channel.count() >= frames)
                .map(asClock)
                .filter(clock -> clock.fits || CLOCK_NAME.matcher(clock.name).matches())
                .min(Comparator.comparing((FrameClock clock) -> !clock.fits)
                        .thenComparing(clock -> !CLOCK_NAME.matcher(clock.name).matches()));
    }

    /** The count of trials decides where the log knows it, and then the names. Two that remain and disagree are refused. */
    private Pulses trigger(LogContext context, @Nullable FrameClock clock, Function<Pulses, double[]> onsetsOf) {
        Optional<String> asked = context.options().triggerChannel();
        if (asked.isPresent()) {
            return named("trigger", asked.get(), 1);
        }
        List<Pulses> left = channels.stream()
                .filter(channel -> channel.count() > 0
                        && (clock == null || !channel.name.equals(clock.name))
                        && !CLOCK_NAME.matcher(channel.name).matches()
                        && 2L * onsetsOf.apply(channel).length
                                <= context.recording().frameCount())
                .collect(Collectors.toList());
        if (left.isEmpty()) {
            throw BadInputException.in(
                    file,
                    "has no channel with the pulses of a trigger. " + inventory()
                            + " Check that it is the right file.");
        }
        left = preferring(left, channel -> onsetsOf.apply(channel).length == context.expectedTrials());
        left = preferring(left, channel -> channel.count() > 1);
        for (String words : TRIGGER_NAMES) {
            left = preferring(left, channel -> channel.name.matches("(?is).*(" + words + ").*"));
        }
        double[] first = onsetsOf.apply(left.get(0));
        double halfFrame = 0.5 / context.knownFrameRateHertz().orElse(Double.POSITIVE_INFINITY);
        if (!left.stream()
                .map(onsetsOf)
                .allMatch(other -> other.length == first.length
                        && IntStream.range(0, first.length)
                                .allMatch(at -> Math.abs(other[at] - first[at]) <= halfFrame))) {
            throw BadInputException.in(
                    file,
                    "has several channels that could be the trigger. " + inventory()
                            + " Set trigger to the name of the one that marks the light.");
        }
        return left.get(0);
    }

    private static List<Pulses> preferring(List<Pulses> channels, Predicate<Pulses> better) {
        return channels.stream().anyMatch(better)
                ? channels.stream().filter(better).collect(Collectors.toList())
                : channels;
    }

    private Pulses named(String key, String name, int fewestPulses) {
        return channels.stream()
                .filter(channel ->
                        TextTable.isAnyOf(channel.name, Collections.singleton(name)) && channel.count() >= fewestPulses)
                .findFirst()
                .orElseThrow(() -> BadInputException.in(
                        file,
                        "has no channel " + FileErrors.quote(name) + " with pulses, which " + key + " names. "
                                + inventory()));
    }

    private String inventory() {
        return "Its channels, with their numbers of pulses, are "
                + channels.stream()
                        .map(channel -> FileErrors.quote(channel.name) + " (" + channel.count() + ")")
                        .collect(Collectors.joining(", "))
                + ".";
    }
}
