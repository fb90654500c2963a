package org.activestim.formats.stimlog;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.activestim.formats.text.ClaimedPositions;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.recording.Segmentation;
import org.activestim.recording.Stimulus;

/** Ties logged targets to the cells of a recording, and counts those that hit none. */
final class TargetMatcher {
    private static final int MOST_EVENTS_SURVEYED = 500;
    private static final double NOTABLE_SHIFT_PIXELS = 2;

    private final LogContext reading;
    private final Segmentation segmentation;
    private final NearbyCells nearby;
    private final Map<Integer, Integer> planeOfRoi = new HashMap<>();
    private final Map<Integer, Integer> firstRoiOfPlane = new HashMap<>();
    private final boolean countsWithinPlanes;
    private final boolean registers;
    private final Set<Integer> roisThatAreNotCells = new TreeSet<>();
    private long targetCount;
    private long missedCount;
    private long contradictions;
    private String firstContradiction = "";

    TargetMatcher(List<LogEvent> events, LogContext reading) {
        this.reading = reading;
        segmentation = reading.recording.segmentation();
        boolean hasPositions =
                events.stream().anyMatch(event -> event.targets.count() > 0 && event.targets.isPosition(0));
        nearby = new NearbyCells(
                segmentation,
                reading.options.matchRadiusPixels(),
                hasPositions
                        ? reading.remembered(
                                reading.file, BitSet.class, () -> NearbyCells.flatCellsOf(reading.recording))
                        : new BitSet());
        Stream.concat(segmentation.cells().asList().stream(), segmentation.others().asList().stream())
                .forEach(roi -> {
                    planeOfRoi.put(roi.number(), roi.plane());
                    firstRoiOfPlane.merge(roi.plane(), roi.number(), Math::min);
                });
        long loggedPlanes = events.stream()
                .flatMapToInt(event -> IntStream.range(0, event.targets.count()).map(event.targets::plane))
                .filter(plane -> plane != LoggedTargets.ANY_PLANE)
                .distinct()
                .count();
        if (loggedPlanes > 1 && firstRoiOfPlane.size() == 1) {
            throw reading.refusal("has targets in " + loggedPlanes + " planes, but the recording has cells in one."
                    + " Choose the suite2p folder that holds all the planes.");
        }
        registers = liesInRawImage(events);
        countsWithinPlanes = !reading.options.cellsOnly()
                && firstRoiOfPlane.size() > 1
                && events.stream().anyMatch(this::contradictsItsPlane);
        if (countsWithinPlanes) {
            reading.note("The log's ROI numbers were read as counting within each of its planes.");
        } else {
            checkClaimedPositions(events);
        }
    }

    /** A cell that is named twice takes the greater drive. */
    Stimulus match(List<LogEvent> together) {
        Map<Integer, Double> drives = new HashMap<>();
        Map<List<Double>, Double> logged = new HashMap<>();
        for (LogEvent event : together) {
            LoggedTargets targets = event.targets;
            for (int target = 0; target < targets.count(); target++) {
                int[] cells = targets.isPosition(target) ? cellsAt(targets, target) : cellsNamed(event, target);
                targetCount++;
                Double before = logged.put(
                        Arrays.asList(targets.x(target), targets.y(target), (double) targets.plane(target)),
                        targets.drive(target));
                if (before != null && before != targets.drive(target) && contradictions++ == 0) {
                    firstContradiction = event.place();
                }
                missedCount += cells.length == 0 ? 1 : 0;
                for (int cell : cells) {
                    drives.merge(cell, targets.drive(target), Math::max);
                }
            }
        }
        return Stimulus.fromTargets(drives);
    }

    /** Call after the last {@link #match}. */
    void report() {
        if (targetCount == 0) {
            reading.note("The log names no target at all, so every trial is a blank. Check its columns.");
        }
        if (contradictions > 0) {
            reading.doubt(
                    reading.file.getFileName() + ", " + firstContradiction
                            + "a trial lists one target twice, at different powers"
                            + (contradictions > 1 ? ", as do " + (contradictions - 1) + " more" : "")
                            + ". The greater was taken.",
                    "Keep the row that is right.");
        }
        if (missedCount == 0) {
            return;
        }
        boolean numbers = !roisThatAreNotCells.isEmpty();
        String problem = numbers
                ? "are ROIs that are not analysed as cells (ROI "
                        + roisThatAreNotCells.stream()
                                .limit(8)
                                .map(String::valueOf)
                                .collect(Collectors.joining(", "))
                        + (roisThatAreNotCells.size() > 8 ? " and more)" : ")")
                : String.format(Locale.ROOT, "have no cell within %.3g pixels", nearby.radiusPixels);
        String cure = numbers
                ? "Check the cells in Suite2p, and whether the log counts from 1 (firstroi) or numbers only the cells (cellsonly)."
                : "Check that x and y are pixels of this image and not swapped (swapxy), or raise matchradius.";
        if (missedCount == targetCount && reading.aims == null) {
            throw reading.refusal("all of its targets " + problem + ". " + cure);
        }
        reading.note(missedCount + " of " + targetCount + " targets " + problem
                + " and were left out; their trials were kept." + (2 * missedCount > targetCount ? " " + cure : ""));
    }

    private void checkClaimedPositions(List<LogEvent> events) {
        ClaimedPositions claims = new ClaimedPositions(segmentation.cells());
        events.forEach(event ->
                claims.add(segmentation.cellOf(numberOf(event.targets.claimedRoi)), event.targets.claimedPosition));
        claims.contradiction(reading.file)
                .ifPresent(reason -> reading.doubt(
                        reason,
                        "The numbers were used. To match targets by position instead, delete the column of ROIs."));
    }

    private int[] cellsAt(LoggedTargets targets, int target) {
        Rois cells = segmentation.cells();
        if (targetCount == 0 && cells.asList().stream().noneMatch(Roi::hasPosition)) {
            throw reading.refusal(
                    "gives targets as positions, but the positions of the cells are unknown. Add Suite2p's"
                            + " stat.npy, or give ROI numbers.");
        }
        boolean layered = firstRoiOfPlane.size() > 1;
        if (layered && targets.plane(target) == LoggedTargets.ANY_PLANE) {
            reading.note("The log does not say which plane each target lies in, so cells of any plane were matched by x"
                    + " and y. A table with a plane column, or with ROI numbers, is safer.");
        }
        double[] place = placeOf(targets, target, registers);
        int[] hit = nearby.at(place, layered ? targets.plane(target) : LoggedTargets.ANY_PLANE);
        if (reading.aims != null) {
            reading.aims.add(place[0], place[1], hit.length > 0);
        }
        return hit;
    }

    /** The x and y in the image of the cells; {@code fromRaw} first takes off the registration's usual shift. */
    private double[] placeOf(LoggedTargets targets, int target, boolean fromRaw) {
        boolean swap = reading.options.swapXy();
        double[] shift = fromRaw ? shiftOf(targets, target) : new double[2];
        return new double[] {
            (swap ? targets.y(target) : targets.x(target)) - shift[0],
            (swap ? targets.x(target) : targets.y(target)) - shift[1]
        };
    }

    private double[] shiftOf(LoggedTargets targets, int target) {
        int plane = targets.plane(target);
        return segmentation
                .field()
                .registrationShiftPixels(
                        firstRoiOfPlane.containsKey(plane)
                                ? plane
                                : firstRoiOfPlane.keySet().stream()
                                        .min(Integer::compare)
                                        .orElse(0));
    }

    /** A rig aims in the raw image, but a table may have been made from the registered one. The cells tell which. */
    private boolean liesInRawImage(List<LogEvent> events) {
        double[] misses = new double[2];
        double largest = 0;
        for (LogEvent event : events.subList(0, Math.min(events.size(), MOST_EVENTS_SURVEYED))) {
            for (int target = 0; target < event.targets.count() && event.targets.isPosition(target); target++) {
                double[] shift = shiftOf(event.targets, target);
                largest = Math.max(largest, Math.hypot(shift[0], shift[1]));
                for (int way = 0; way < 2 && largest > 0; way++) {
                    misses[way] += nearby.missPixels(placeOf(event.targets, target, way == 1));
                }
            }
        }
        boolean raw = misses[1] < misses[0];
        if (largest >= NOTABLE_SHIFT_PIXELS) {
            reading.note(
                    String.format(
                                    Locale.ROOT,
                                    "The registration moved the usual frame by %.0f pixels (xoff, yoff). ",
                                    largest)
                            + (raw
                                    ? "The targets fall on cells better when they are moved with it, and were."
                                    : "The targets fall on the registered cells as they are, and were not moved. If the rig aimed at these very positions, its light was off by that much."));
        }
        return raw;
    }

    private int[] cellsNamed(LogEvent event, int target) {
        int logged = event.targets.roi(target);
        int plane = event.targets.plane(target);
        boolean local = countsWithinPlanes && plane != LoggedTargets.ANY_PLANE;
        int number = numberOf(logged) + (local ? firstRoiOfPlane.getOrDefault(plane, 0) : 0);
        if (logged < 0 || !segmentation.hasRoi(number) || (local && planeOfRoi.getOrDefault(number, -1) != plane)) {
            if (reading.aims != null) {
                return new int[0];
            }
            boolean cellsOnly = reading.options.cellsOnly();
            int last = cellsOnly
                    ? segmentation.cells().size() - 1
                    : planeOfRoi.keySet().stream().max(Integer::compare).orElse(0);
            String cure = "Check that the log belongs to this Suite2p run.";
            if (logged < Math.max(0, reading.options.firstRoi())) {
                cure = logged == 0 ? "Leave out firstroi=1." : "Leave the cell empty for a trial with no target.";
            } else if (logged == last + 1) {
                cure = "If the log counts from 1, set firstroi=1.";
            }
            throw reading.refusal("the trial that starts on line " + event.line + " names ROI " + logged
                    + (local ? " in plane " + plane : "") + ", which does not exist. The recording's "
                    + (cellsOnly ? "cells" : "ROIs") + " run from "
                    + reading.options.firstRoi() + " to " + (last + reading.options.firstRoi()) + ". " + cure);
        }
        int cell = segmentation.cellOf(number);
        if (cell < 0) {
            int other = segmentation.others().cellOf(number);
            if (roisThatAreNotCells.add(number) && reading.aims != null && other >= 0) {
                Roi roi = segmentation.others().get(other);
                reading.aims.add(roi.centreXPixels(), roi.centreYPixels(), false);
            }
            return new int[0];
        }
        return new int[] {cell};
    }

    /** The ROI that a number of the log stands for; negative where none does. */
    private int numberOf(int logged) {
        int index = logged - reading.options.firstRoi();
        if (!reading.options.cellsOnly() || index < 0) {
            return index;
        }
        return index < segmentation.cells().size()
                ? segmentation.cells().get(index).number()
                : -1;
    }

    private boolean contradictsItsPlane(LogEvent event) {
        LoggedTargets targets = event.targets;
        return IntStream.range(0, targets.count())
                .filter(target -> !targets.isPosition(target) && targets.plane(target) != LoggedTargets.ANY_PLANE)
                .anyMatch(target ->
                        planeOfRoi.getOrDefault(targets.roi(target) - reading.options.firstRoi(), targets.plane(target))
                                != targets.plane(target));
    }
}
