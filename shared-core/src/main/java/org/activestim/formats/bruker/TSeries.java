package org.activestim.formats.bruker;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.activestim.formats.FileErrors;
import org.activestim.formats.FrameTimes;
import org.activestim.formats.HeapWatch;
import org.activestim.formats.InputFile;
import org.activestim.formats.Limits;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.helpers.DefaultHandler;

/** The XML of a PrairieView recording: when each frame was taken, where each cycle starts, and the size of a pixel. */
@Internal
public final class TSeries {
    private static final Pattern OF_A_CYCLE =
            Pattern.compile("(?i)(.+)_Cycle(\\d{1,9})(_MarkPoints\\.xml|_VoltageRecording.*\\.csv)");
    private static final double SQUARE_WITHIN = 0.05;

    private final Path file;
    private final FrameTimes times;
    private final double firstSeconds;
    private final Map<Integer, Double> startOfCycle;
    private final double micronsPerPixel;
    private final double pixelsPerLine;
    private final List<String> notes = new ArrayList<>();

    private TSeries(Path file, double[] frameSeconds, Listing listing) {
        this.file = file;
        times = FrameTimes.measured(file, frameSeconds);
        firstSeconds = frameSeconds[0];
        startOfCycle = listing.startOfCycle;
        micronsPerPixel = listing.micronsPerPixel;
        pixelsPerLine = listing.pixelsPerLine;
        if (Math.abs(listing.micronsPerLine / micronsPerPixel - 1) > SQUARE_WITHIN) {
            notes.add(file.getFileName()
                    + " says that the pixels are not square. Distances are counted as if they were.");
        }
        if (listing.isBidirectional) {
            notes.add("With bidirectionalZ, every other volume ran through the planes backwards. Check that Suite2p was"
                    + " told so (bruker_bidirectional), or its planes are mixed.");
        }
    }

    /** On the settings that cannot be honoured. */
    public List<String> notes() {
        return Collections.unmodifiableList(notes);
    }

    /** The MarkPoints files or VoltageRecordings of all cycles of this one's T-series, by cycle; itself as cycle 1 if its name gives none. */
    public static SortedMap<Integer, Path> cyclesWith(Path markPoints) {
        SortedMap<Integer, Path> cycles = new TreeMap<>();
        Matcher own = OF_A_CYCLE.matcher(String.valueOf(markPoints.getFileName()));
        if (!own.matches()) {
            cycles.put(1, markPoints);
            return cycles;
        }
        try (DirectoryStream<Path> files =
                Files.newDirectoryStream(markPoints.toAbsolutePath().resolveSibling(""))) {
            for (Path file : files) {
                Matcher other = OF_A_CYCLE.matcher(String.valueOf(file.getFileName()));
                if (other.matches()
                        && other.group(1).equals(own.group(1))
                        && other.group(3).equalsIgnoreCase(own.group(3))) {
                    cycles.put(Integer.valueOf(other.group(2)), file);
                }
            }
        } catch (IOException e) {
            throw FileErrors.reading(markPoints, e);
        }
        cycles.put(Integer.valueOf(own.group(2)), markPoints);
        return cycles;
    }

    /** The file of the key {@code environment} if that is a recording's XML, or else the one beside a run's series. */
    public static Optional<Path> fileFor(Path markPoints, @Nullable Path environment) {
        List<Path> candidates = new ArrayList<>();
        if (environment != null) {
            candidates.add(environment);
        }
        Matcher own = OF_A_CYCLE.matcher(String.valueOf(markPoints.getFileName()));
        if (own.matches()) {
            candidates.add(markPoints.resolveSibling(own.group(1) + ".xml"));
        }
        return candidates.stream()
                .filter(file -> new InputFile(file).startAsAscii().contains("<PVScan"))
                .findFirst();
    }

    /**
     * Empty unless the file lists this many frames, or this many volumes: with several planes, each sequence is one
     * volume. Suite2p drops a last volume that is not whole.
     */
    public static Optional<TSeries> read(Path file, int frameCount) {
        Listing listing = new Listing(file);
        try (InputStream in = Files.newInputStream(file)) {
            XmlElement.scan(file, new InputSource(in), listing);
        } catch (IOException e) {
            throw FileErrors.reading(file, e);
        }
        for (double[] seconds : Arrays.asList(
                listing.frames.build().toArray(), listing.sequences.build().toArray())) {
            if (seconds.length > 1 && (seconds.length == frameCount || seconds.length == frameCount + 1)) {
                return Optional.of(new TSeries(file, seconds, listing));
            }
        }
        return Optional.empty();
    }

    public Path file() {
        return file;
    }

    /** Without the pauses between cycles. */
    public double frameRateHertz() {
        return times.rateHertz();
    }

    /** Empty unless the images were scanned at this width, and so neither binned nor cropped since. */
    public OptionalDouble micronsPerPixel(int widthPixels) {
        return micronsPerPixel > 0 && (pixelsPerLine == 0 || pixelsPerLine == widthPixels)
                ? OptionalDouble.of(micronsPerPixel)
                : OptionalDouble.empty();
    }

    /** Seconds from the recording's first frame to the first of this cycle. */
    public OptionalDouble startOf(int cycle) {
        Double start = startOfCycle.get(cycle);
        return start == null ? OptionalDouble.empty() : OptionalDouble.of(start - firstSeconds);
    }

    /** The frames, with their fractions, at these seconds from the first. A time in a pause gives the frame after it. */
    public double[] framesAt(double[] seconds) {
        return Arrays.stream(seconds)
                .map(since -> times.frameAt(firstSeconds + since))
                .toArray();
    }

    /** Takes the few numbers that are needed as they pass, since the file has several tags for each frame. */
    private static final class Listing extends DefaultHandler {
        final DoubleStream.Builder frames = DoubleStream.builder();
        final DoubleStream.Builder sequences = DoubleStream.builder();
        final Map<Integer, Double> startOfCycle = new HashMap<>();
        double micronsPerPixel = Double.NaN;
        double micronsPerLine = Double.NaN;
        double pixelsPerLine;
        boolean isBidirectional;

        private final Path file;
        private final HeapWatch heap;
        private long frameCount;
        private int cycle;
        private boolean sequenceIsEmpty;
        private String setting = "";

        Listing(Path file) {
            this.file = file;
            heap = new HeapWatch(file, 3);
        }

        @Override
        public void startElement(String uri, String localName, String name, Attributes attributes) {
            if (name.equals("Sequence")) {
                cycle = (int) XmlElement.of(file, name, 0, attributes).amount("cycle", cycle + 1.0);
                sequenceIsEmpty = true;
                isBidirectional |= "True".equalsIgnoreCase(attributes.getValue("bidirectionalZ"));
            } else if (name.equals("Frame")) {
                XmlElement frame = XmlElement.of(file, name, 0, attributes);
                double seconds = frame.number(frame.has("absoluteTime") ? "absoluteTime" : "relativeTime");
                Limits.FRAMES.check(file, ++frameCount);
                heap.add(sequenceIsEmpty ? 100 : Double.BYTES);
                frames.add(seconds);
                if (sequenceIsEmpty) {
                    sequences.add(seconds);
                    startOfCycle.putIfAbsent(cycle, seconds);
                    sequenceIsEmpty = false;
                }
            } else if (name.equals("PVStateValue")) {
                setting = String.valueOf(attributes.getValue("key"));
                if (setting.equals("pixelsPerLine")) {
                    pixelsPerLine = XmlElement.of(file, name, 0, attributes).amount("value", 0);
                }
            } else if (setting.equals("micronsPerPixel")
                    && "XAxis".equals(attributes.getValue("index"))
                    && Double.isNaN(micronsPerPixel)) {
                micronsPerPixel = XmlElement.of(file, name, 0, attributes).number("value");
            } else if (setting.equals("micronsPerPixel")
                    && "YAxis".equals(attributes.getValue("index"))
                    && Double.isNaN(micronsPerLine)) {
                micronsPerLine = XmlElement.of(file, name, 0, attributes).number("value");
            }
        }
    }
}
