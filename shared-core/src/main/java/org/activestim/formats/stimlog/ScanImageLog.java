package org.activestim.formats.stimlog;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import org.activestim.formats.LitGroup;
import org.activestim.formats.scanimage.ScanImageHeader;
import org.activestim.recording.FieldOfView;

/** A ScanImage header as a log: its sequence gives the groups, and each movie file starts with one of them. */
final class ScanImageLog implements LogSource {
    private final ScanImageHeader header;

    ScanImageLog(ScanImageHeader header) {
        this.header = header;
    }

    @Override
    public List<LogEvent> events(LogContext reading) {
        reading.useMeasuredRate(header.frameRateHertz(), "ScanImage");
        ScanImageHeader placed = header.inImageOf(reading.recording.field());
        header.doubts().forEach(reading::note);
        int[] sequence = header.sequence();
        Optional<Path> list = reading.options.onsets();
        double[] onsets = list.isPresent() ? OnsetList.read(list.get(), reading) : fileStarts(reading);
        double rate = reading.knownFrameRateHertz().orElse(Double.NaN);
        double left = header.stimuliLeft();
        List<LitGroup> groups = placed.groups();
        if (list.filter(Files::exists).isPresent()) {
            header.doubtsAboutOnsets().forEach(reading::note);
            reading.noteDelayAfterTriggers(
                    "each group's opening pause", groups.get(sequence[0]).startSeconds());
        }
        FieldOfView field = imageOf(placed, reading);
        RigGroups rig = new RigGroups(
                Arrays.stream(sequence).distinct().mapToObj(groups::get).collect(Collectors.toList()),
                "percent of ScanImage's beam",
                field,
                header.planeDepths(),
                rate,
                reading);
        LoggedTargets[] targets = new LoggedTargets[groups.size()];
        Arrays.stream(sequence).distinct().forEach(group -> targets[group] = rig.targetsOf(groups.get(group)));
        List<LogEvent> events = new ArrayList<>();
        for (int trial = 0; trial < onsets.length; trial++) {
            long position = (long) trial - reading.options.shiftTrials();
            if (position < left && (position >= 0 || Double.isInfinite(left))) {
                int group = sequence[(int) Math.floorMod(position, (long) sequence.length)];
                double delay =
                        list.isPresent() || !(rate > 0) ? 0 : groups.get(group).startSeconds() * rate;
                events.add(rig.event(onsets[trial] + delay, groups.get(group), targets[group]));
            }
        }
        if (events.isEmpty()) {
            throw reading.refusal(
                    "its sequence has no stimulus left for these onsets. Choose the first TIFF of the block.");
        }
        if (events.size() < onsets.length) {
            reading.note("The sequence covers " + events.size() + " of " + onsets.length
                    + " onsets; the others were left out.");
        }
        return events;
    }

    @Override
    public OptionalDouble micronsPerPixel(LogContext reading) {
        ScanImageHeader placed = header.inImageOf(reading.recording.field());
        double binning =
                (double) placed.widthPixels() / imageOf(placed, reading).widthPixels();
        OptionalDouble scanned = header.micronsPerPixel();
        return scanned.isPresent() ? OptionalDouble.of(scanned.getAsDouble() * binning) : scanned;
    }

    @Override
    public boolean hasPositions() {
        return true;
    }

    @Override
    public boolean shiftsTrials() {
        return true;
    }

    @Override
    public String describe() {
        IntSummaryStatistics sizes =
                header.groups().stream().mapToInt(group -> group.spots().size()).summaryStatistics();
        return "a ScanImage header with " + sizes.getCount() + " groups of "
                + (sizes.getMin() == sizes.getMax() ? "" : sizes.getMin() + " to ") + sizes.getMax()
                + " targets, for images of " + header.widthPixels() + " x " + header.heightPixels() + " pixels";
    }

    private double[] fileStarts(LogContext reading) {
        int[] lengths = reading.recording.framesPerFile();
        int frames = reading.recording.frameCount();
        if (lengths.length < 2 || Math.abs(Arrays.stream(lengths).asLongStream().sum() - frames) > 1) {
            throw reading.refusal("has no onsets of its own, and Suite2p's frames_per_file does not divide the "
                    + frames + " frames into one TIFF for each stimulus. Set onsets to " + OnsetList.CHOICES);
        }
        Optional<String> obstacle =
                header.whyFilesAreNoTrials(Arrays.stream(lengths).max().orElse(0));
        if (obstacle.isPresent()) {
            throw reading.refusal(
                    "has no onsets of its own, and " + obstacle.get() + ". Set onsets to " + OnsetList.CHOICES);
        }
        header.doubtsAboutFiles().forEach(reading::note);
        if (reading.recording.framesPerFolder().length > 1) {
            reading.note("Suite2p joined several folders, and every TIFF in them was taken to start with a stimulus. If"
                    + " some did not, set onsets to a list.");
        }
        double[] starts = new double[lengths.length];
        for (int file = 1; file < starts.length; file++) {
            starts[file] = starts[file - 1] + lengths[file - 1];
        }
        return starts;
    }

    private static FieldOfView imageOf(ScanImageHeader header, LogContext reading) {
        FieldOfView own = FieldOfView.of(header.widthPixels(), header.heightPixels());
        FieldOfView seen = reading.recording.field();
        if (!seen.hasSize() || (seen.widthPixels() == own.widthPixels() && seen.heightPixels() == own.heightPixels())) {
            return own;
        }
        String sizes = own.widthPixels() + " x " + own.heightPixels() + " pixels, but the recording's are "
                + seen.widthPixels() + " x " + seen.heightPixels();
        if (own.widthPixels() % seen.widthPixels() != 0
                || own.widthPixels() * seen.heightPixels() != own.heightPixels() * seen.widthPixels()) {
            throw reading.refusal(
                    "is for images of " + sizes + ". Check that they belong together and were not cropped.");
        }
        reading.note("ScanImage's images are " + sizes + ", so they were taken to be binned, not cropped.");
        return seen;
    }
}
