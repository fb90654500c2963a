package org.activestim.formats.suite2p;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.formats.FileErrors;
import org.activestim.formats.saved.SavedValue;
import org.activestim.linalg.Vectors;
import org.activestim.task.BadInputException;

/** Names each of Suite2p's settings that changes what a frame or a position means, and that cannot be undone here. */
final class SettingsReview {
    private static final Pattern NUMBERED = Pattern.compile("(?is)(.{0,255}?)(\\d{1,9})((?:\\.ome)?\\.\\w{1,5})");
    private static final double NOTABLE_PIXELS = 2;
    /** About a cell's radius. */
    private static final double MISS_PIXELS = 5;

    private static final double NOTABLE_SHARE_OF_FRAMES = 0.1;
    private static final int FEWEST_FRAMES_JUDGED = 50;

    private final Metadata ops;
    private final List<String> notes = new ArrayList<>();

    private SettingsReview(Metadata ops) {
        this.ops = ops;
    }

    static List<String> of(Metadata ops) {
        SettingsReview review = new SettingsReview(ops);
        review.noteTimes();
        review.noteMovieFiles();
        review.noteRegistration();
        review.noteMotion();
        return review.notes;
    }

    private void noteTimes() {
        double included = ops.setting(-1, "frames_include");
        if (included > 0 && included <= ops.setting(Double.POSITIVE_INFINITY, "nframes")) {
            notes.add("With frames_include, Suite2p registered only the first " + (long) included
                    + " frames. Later ones are absent or out of register; run it again with -1 to use them.");
        }
        if (ops.setting(0, "bruker_bidirectional") != 0 && ops.setting(1, "nplanes") > 1) {
            notes.add("With bruker_bidirectional, every other volume ran through the planes backwards, so a plane's"
                    + " frames are unevenly spaced. They were taken as even, which blurs a response by up to a frame.");
        }
    }

    /** Suite2p joins the movies that it finds end to end, so a frame's number depends on which those were. */
    private void noteMovieFiles() {
        List<Matcher> files = movieNames().stream()
                .map(NUMBERED::matcher)
                .filter(Matcher::matches)
                .collect(Collectors.toList());
        if (ops.integers("frames_per_folder").length > 1) {
            return;
        }
        for (int at = 1; at < files.size(); at++) {
            Matcher before = files.get(at - 1);
            Matcher file = files.get(at);
            String names = FileErrors.quote(before.group()) + " is followed by " + FileErrors.quote(file.group());
            if (!withoutDigits(before.group(1)).equals(withoutDigits(file.group(1)))) {
                notes.add("Suite2p joined movies of several names: " + names
                        + ". The log must count from the first frame of all, and list trials for every part.");
                return;
            }
            if (before.group(1).equals(file.group(1))
                    && Integer.parseInt(file.group(2)) != Integer.parseInt(before.group(2)) + 1) {
                notes.add("In Suite2p's list of movies, " + names + ". If the log covers one that is missing there,"
                        + " or has another order, its later trials are misplaced.");
                return;
            }
        }
    }

    private List<String> movieNames() {
        try {
            return ops.find("filelist", "file_list").map(SavedValue::items).orElse(Collections.emptyList()).stream()
                    .map(path -> path.text().orElse(""))
                    .map(path -> path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1))
                    .collect(Collectors.toList());
        } catch (BadInputException matrixOfCharacters) {
            return Collections.emptyList();
        }
    }

    private static String withoutDigits(String name) {
        return name.replaceAll("\\d", "");
    }

    private void noteRegistration() {
        double registration = ops.setting(1, "run.do_registration", "do_registration");
        if (registration == 0 && !ops.find("xoff").isPresent()) {
            notes.add("do_registration was off. If another program registered or cropped the movie, the rig's positions"
                    + " differ from these by a shift that is unknown here.");
        } else if (registration > 1 && ops.setting(0, "keep_movie_raw") == 0) {
            notes.add("With do_registration=2 and no keep_movie_raw, Suite2p may have registered a registered movie."
                    + " Then xoff and yoff no longer give the shift from the rig's positions.");
        }
        double bidiphase = Math.abs(ops.setting(0, "bidiphase", "registration.bidiphase"));
        if (bidiphase >= 2 * NOTABLE_PIXELS) {
            notes.add("bidiphase moved every other line by " + (long) bidiphase
                    + " pixels, so cells may lie half as far along x from where the rig saw them.");
        }
        double columns = Math.max(0, ops.setting(0, "sbx_ndeadcols"));
        double rows = Math.max(0, ops.setting(0, "sbx_ndeadrows"));
        if (columns + rows > 0) {
            notes.add("Suite2p cut " + (long) columns + " columns from the left of the Scanbox movie and " + (long) rows
                    + " rows from its top (sbx_ndeadcols, sbx_ndeadrows). Positions count within what is left.");
        }
    }

    /** Targets are moved by the usual rigid shift alone. */
    private void noteMotion() {
        double[] xs = ops.settings("xoff");
        double[] ys = ops.settings("yoff");
        if (xs.length < FEWEST_FRAMES_JUDGED || xs.length != ys.length) {
            return;
        }
        double usualX = Vectors.median(xs);
        double usualY = Vectors.median(ys);
        double share = IntStream.range(0, xs.length)
                        .filter(frame -> Math.hypot(xs[frame] - usualX, ys[frame] - usualY) > MISS_PIXELS)
                        .count()
                / (double) xs.length;
        if (share >= NOTABLE_SHARE_OF_FRAMES) {
            notes.add(String.format(
                    Locale.ROOT,
                    "In %.0f%% of the frames the sample lay more than %.0f pixels from its usual place (xoff, yoff)."
                            + " Unless the rig followed it, the light then missed its targets.",
                    100 * share,
                    MISS_PIXELS));
        }
        double warp = Math.max(greatestUsualShift("xoff1", xs.length), greatestUsualShift("yoff1", xs.length));
        if (warp >= NOTABLE_PIXELS) {
            notes.add(String.format(
                    Locale.ROOT,
                    "The nonrigid registration usually moved a part of the image by %.0f pixels more (xoff1, yoff1)."
                            + " Positions were not corrected for that.",
                    warp));
        }
    }

    /** Of an array of frames x blocks. */
    private double greatestUsualShift(String key, int frames) {
        double[] shifts = ops.settings(key);
        int blocks = shifts.length / frames;
        return Arrays.stream(Vectors.of(
                        blocks, block -> Vectors.median(Vectors.of(frames, frame -> shifts[frame * blocks + block]))))
                .map(Math::abs)
                .max()
                .orElse(0);
    }
}
