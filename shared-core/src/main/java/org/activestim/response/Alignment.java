package org.activestim.response;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.linalg.Indices;
import org.activestim.recording.Recording;
import org.activestim.recording.Stimulus;
import org.activestim.recording.StimulusLog;
import org.activestim.recording.Verdict;
import org.activestim.recording.Verdict.Level;
import org.activestim.response.TargetSteps.Tally;
import org.activestim.task.Internal;

/** Checks that targeted cells respond when the log says they should, and names any change that fits far better. */
public final class Alignment {
    /** Words for the keys that would apply a further shift. */
    public interface Cures {
        /** For onsets that are really this many frames later than the log has them. */
        String laterFrames(int frames);

        /** For groups that were really lit this many trials later than the log has them. */
        String laterTrials(int trials);

        /** The rate at which the log's seconds became frames; empty for a log that counts frames, and cannot drift. */
        default OptionalDouble frameRateOfLog() {
            return OptionalDouble.empty();
        }
    }

    private static final int MOST_TRIAL_SHIFT = 20;
    private static final int MOST_FRAME_SHIFT = 1000;
    private static final int PARTS = 4;
    private static final double SPAN_SECONDS = 0.3;
    private static final double RESPONSIVE_SCORE = 4;
    /** The best of two thousand guesses reaches about 4 by chance. */
    static final double CONVINCING_SCORE = 7;

    private static final double FAR_BETTER = 2;
    private static final double NEARLY_AS_GOOD = 0.85;
    private static final int FEW_SAMPLES = 50;

    private final Recording recording;
    private final StimulusLog log;
    private final int lightFrames;

    private final Optional<LightArtefact> artefact;
    private final TargetSteps steps;
    private final Tally asLogged;
    private final List<Verdict> doubts = new ArrayList<>();

    private Alignment(Recording recording, StimulusLog log, Activity activity) {
        this.recording = recording;
        this.log = log;

        lightFrames = activity.schedule().typicalLightFrames();
        artefact = LightArtefact.find(recording, log);
        int spoilt = Math.max(
                lightFrames,
                artefact.map(seen -> seen.endFrame - seen.startFrame).orElse(0));
        int span = (int) Math.ceil(SPAN_SECONDS * activity.framesPerSecond());
        int dark = activity.schedule().typicalIntervalFrames(Integer.MAX_VALUE) - spoilt;
        steps = new TargetSteps(recording, spoilt, Math.max(1, Math.min(span, dark / 2)));
        asLogged = tallyOf(log);
    }

    /**
     * Nothing is ever applied.
     *
     * @param activity made from this recording and log
     * @param otherReadings the same log read in other ways, each under words such as "x and y are swapped. Set swapxy"
     */
    public static Alignment check(
            Recording recording,
            StimulusLog log,
            Activity activity,
            Map<String, StimulusLog> otherReadings,
            Cures cures) {
        Alignment alignment = new Alignment(recording, log, activity);
        alignment.diagnose(otherReadings, cures);
        return alignment;
    }

    /** For trials that the closed loop gave and noted itself, which no key can shift. */
    @Internal
    public static Alignment ofJournal(Recording recording, StimulusLog log, Activity activity) {
        Alignment alignment = new Alignment(recording, log, activity);
        String cure = "Check the calibration, the power and the focus, and that it was no dry run.";
        if (!alignment.checkParts(cure)) {
            alignment.checkResponse("", cure);
        }
        return alignment;
    }

    /** How many standard errors the targets' step lies above their step on other trials. */
    public double score() {
        return asLogged.score();
    }

    public boolean targetsRespond() {
        return Math.abs(score()) >= RESPONSIVE_SCORE;
    }

    /** Empty when all is well. */
    public List<String> warnings() {
        return doubts.stream().map(Verdict::warning).collect(Collectors.toList());
    }

    /** Reject when the log does not fit the recording or no target responds; caution for any lesser doubt. */
    public Verdict verdict() {
        String reason = String.format(
                Locale.ROOT,
                "Targeted cells respond (%.0f standard errors), and no shift of the log fits far better.",
                Math.abs(score()));
        return doubts.stream().reduce(new Verdict(Level.TRUST, reason, "The log needs no change."), Verdict::orWorse);
    }

    private void doubt(Level level, String reason, String nextStep) {
        doubts.add(new Verdict(level, reason, nextStep));
    }

    private void diagnose(Map<String, StimulusLog> otherReadings, Cures cures) {
        List<Guess> guesses = new ArrayList<>();
        otherReadings.forEach(
                (words, other) -> guesses.add(new Guess(words, tallyOf(other).score())));
        guesses.add(bestTrialShift(cures));
        guesses.add(bestFrameShift(cures));
        double best = guesses.stream().mapToDouble(guess -> guess.score).max().orElse(0);
        if (cures.frameRateOfLog().isPresent()
                && checkDrift(cures.frameRateOfLog().getAsDouble(), best)) {
            return;
        }
        if (best >= CONVINCING_SCORE && best >= FAR_BETTER * Math.abs(score())) {
            // With regular trials several guesses amount to the same thing; the plainest comes first.
            Guess plainest = guesses.stream()
                    .filter(guess -> guess.score >= NEARLY_AS_GOOD * best)
                    .findFirst()
                    .orElseThrow(IllegalStateException::new);
            doubt(
                    Level.REJECT,
                    "The log does not match the recording, so these results are not to be trusted.",
                    String.format(
                            Locale.ROOT,
                            "Targeted cells"
                                    + " respond far better (%.0f standard errors against %.0f) if %s and run again.",
                            plainest.score,
                            Math.abs(score()),
                            plainest.words));
            return;
        }
        artefact.ifPresent(seen -> checkArtefact(seen, cures));
        boolean clocked = cures.frameRateOfLog().isPresent();
        if (!checkParts("The log may skip a trial" + (clocked ? ", drift (check framerate)" : "")
                + " or restart with each file (see restart),"
                + " or the cells may have moved out of the light. Correct the log, or keep only its good part.")) {
            checkResponse(
                    " No shift of the log helps.",
                    "Check that the log belongs to this recording, that its ROI numbers are of this segmentation, "
                            + (clocked ? "that framerate is right, " : "") + "and that the light reached the cells.");
        }
    }

    private void checkResponse(String tried, String cure) {
        if (!targetsRespond() && asLogged.count() < FEW_SAMPLES) {
            doubt(
                    Level.CAUTION,
                    "There are too few stimulations to confirm that targeted cells respond.",
                    "Record more trials.");
        } else if (!targetsRespond()) {
            doubt(
                    Level.REJECT,
                    "Targeted cells do not respond to their stimulation, so these results are not to be trusted."
                            + tried,
                    cure);
        }
    }

    /** Warns, and says so, when another frame rate suits the targets at least as well as the best of the other guesses. */
    private boolean checkDrift(double assumedHertz, double bestOtherScore) {
        Optional<ClockDrift> found = ClockDrift.find(recording, log, steps, lightFrames)
                .filter(line ->
                        Math.abs(steps.tally(log, 1, (guess, trial) -> line.onsetOf(log.onsetFrame(trial)))[0].score())
                                >= NEARLY_AS_GOOD * bestOtherScore);
        found.ifPresent(line -> {
            int frames = (int) Math.round(line.driftFrames);
            boolean grave = Math.abs(frames) > Math.max(2, lightFrames);
            doubt(
                    grave ? Level.REJECT : Level.CAUTION,
                    "The log's clock drifts against the frames"
                            + (grave ? ", so these results are not to be trusted" : "")
                            + ": by its end the light comes " + amount(frames, "frame") + " than it says.",
                    "Set framerate=" + line.trueRate(assumedHertz) + " and run again.");
        });
        return found.isPresent();
    }

    private Tally tallyOf(StimulusLog reading) {
        return steps.tally(reading, 1, (guess, trial) -> reading.onsetFrame(trial))[0];
    }

    private Guess bestTrialShift(Cures cures) {
        Tally[] tallies = steps.tally(log, 2 * MOST_TRIAL_SHIFT, (guess, trial) -> {
            int other = trial + shiftOf(guess);
            return other < 0 || other >= log.count() ? -1 : log.onsetFrame(other);
        });
        int best = firstNear(tallies, NEARLY_AS_GOOD);
        return new Guess(
                "each group was lit " + amount(shiftOf(best), "trial") + " than the log says. Set "
                        + cures.laterTrials(shiftOf(best)),
                tallies[best].score());
    }

    private Guess bestFrameShift(Cures cures) {
        int[] onsets = log.onsetFrames();
        Tally[] tallies = steps.tally(log, 2 * MOST_FRAME_SHIFT, (guess, trial) -> onsets[trial] + shiftOf(guess));
        int best = firstNear(tallies, 0.98);
        int rough = shiftOf(best);
        // The responses place the light to within a frame or two; its artefact places it exactly.
        int shift = rough
                + LightArtefact.find(recording, shifted(rough))
                        .map(seen -> seen.startFrame)
                        .filter(start -> Math.abs(start) <= lightFrames + 2)
                        .orElse(0);
        return new Guess(
                "the light came " + amount(shift, "frame") + " than the log says. Set " + cures.laterFrames(shift),
                shift == 0 ? 0 : tallies[best].score());
    }

    private void checkArtefact(LightArtefact seen, Cures cures) {
        int length = seen.endFrame - seen.startFrame;
        if (seen.startFrame >= 0 && seen.endFrame <= lightFrames) {
            return;
        }
        String risk = " Lit frames are being read as activity, which can pass for connections.";
        if (seen.startFrame == 0) {
            doubt(
                    Level.CAUTION,
                    "The light artefact lasts " + length + " frames, but only " + lightFrames + " are treated as lit."
                            + risk,
                    "Set duration=" + length + " and run again.");
        } else {
            doubt(
                    Level.CAUTION,
                    "The light artefact begins " + amount(seen.startFrame, "frame") + " than the log says." + risk,
                    "Set " + cures.laterFrames(seen.startFrame)
                            + (length > lightFrames ? " and duration=" + length : "") + " and run again.");
        }
    }

    /** Warns, and says so, when targets respond in one part of the recording but not in another. */
    private boolean checkParts(String cure) {
        Tally[] parts = steps.tally(
                log, PARTS, (part, trial) -> (long) trial * PARTS / log.count() == part ? log.onsetFrame(trial) : -1);
        Tally strong = parts[firstNear(parts, 1)];
        // Cells need not answer a lower power at all.
        double usualDrive = meanDrive(firstNear(parts, 1));
        int[] silent = Indices.where(
                PARTS,
                part -> Math.abs(strong.score()) >= CONVINCING_SCORE
                        && parts[part].count() >= FEW_SAMPLES / PARTS
                        && meanDrive(part) >= NEARLY_AS_GOOD * usualDrive
                        && parts[part].mean() / strong.mean() < 0.25
                        && Math.abs(parts[part].mean() - strong.mean())
                                > RESPONSIVE_SCORE * Math.hypot(parts[part].standardError(), strong.standardError()));
        if (silent.length > 0) {
            doubt(
                    Level.CAUTION,
                    "Targeted cells respond in part of the recording, but hardly at all from about trial "
                            + (silent[0] * (long) log.count() / PARTS + 1) + " to "
                            + (silent[silent.length - 1] + 1L) * log.count() / PARTS
                            + ".",
                    cure);
        }
        return silent.length > 0;
    }

    private double meanDrive(int part) {
        List<Stimulus> groups = log.stimuli()
                .subList((int) ((long) part * log.count() / PARTS), (int) ((part + 1L) * log.count() / PARTS));
        return groups.stream().mapToDouble(Stimulus::totalDrive).sum()
                / groups.stream().mapToInt(Stimulus::size).sum();
    }

    private StimulusLog shifted(int frames) {
        StimulusLog kept = log.selectTrials(Indices.where(log.count(), trial -> log.onsetFrame(trial) + frames >= 0));
        return new StimulusLog(
                Arrays.stream(kept.onsetFrames()).map(onset -> onset + frames).toArray(),
                IntStream.range(0, kept.count()).map(kept::durationFrames).toArray(),
                kept.stimuli());
    }

    /** Guesses run -1, 1, -2, 2 and so on. */
    private static int shiftOf(int guess) {
        return (guess & 1) == 0 ? -(guess / 2 + 1) : guess / 2 + 1;
    }

    /** The first tally whose score is at least this share of the best. */
    private static int firstNear(Tally[] tallies, double share) {
        double best = Arrays.stream(tallies)
                .mapToDouble(tally -> Math.abs(tally.score()))
                .max()
                .orElse(0);
        return IntStream.range(0, tallies.length)
                .filter(index -> Math.abs(tallies[index].score()) >= share * best)
                .findFirst()
                .orElse(0);
    }

    private static String amount(int shift, String unit) {
        return Math.abs(shift) + " " + unit + (Math.abs(shift) == 1 ? "" : "s") + (shift > 0 ? " later" : " earlier");
    }

    private static final class Guess {
        final String words;
        final double score;

        /** An inhibitory opsin gives a negative score, which is evidence all the same. */
        Guess(String words, double score) {
            this.words = words;
            this.score = Math.abs(score);
        }
    }
}
