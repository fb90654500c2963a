package org.activestim.formats.suite2p;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.activestim.recording.Segmentation;

/** Decides between the plane folders and the combined view, which Suite2p lets a user edit independently. */
final class CombinedViewChoice {
    /** Those with ROIs, in order of ROI number. */
    final List<PlaneRois> parts = new ArrayList<>();

    final List<Suite2pPlane> planes = new ArrayList<>();
    final boolean usesCombined;

    private final List<Suite2pPlane> planesInCombined = new ArrayList<>();

    CombinedViewChoice(Layout layout, List<String> notes) {
        notes.addAll(layout.notes);
        List<PlaneRois> separate = new ArrayList<>();
        layout.planes.forEach((number, store) -> {
            if (layout.combinedWasPicked) {
                planes.add(new Suite2pPlane(number, store));
            } else {
                separate.add(new PlaneRois(number, store));
                planes.add(separate.get(separate.size() - 1).plane);
            }
        });
        // A combined view that was saved for display alone has labels and nothing else.
        PlaneStore view = layout.combined;
        PlaneRois combined =
                view != null && (layout.combinedWasPicked || view.has(PlaneStore.STAT)) ? new PlaneRois(0, view) : null;
        if (combined == null && separate.size() == 1 && separate.get(0).isTiled()) {
            combined = separate.remove(0);
            planes.clear();
        }
        separate.removeIf(part -> part.count() == 0);
        usesCombined = combined != null && prefers(combined, separate, notes);
        if (combined != null && usesCombined) {
            parts.add(combined);
            for (Suite2pPlane plane : planes) {
                plane.medianRadiusPixels = combined.plane.medianRadiusPixels;
            }
            int tiles = 1
                    + combined.outlines.stream()
                            .mapToInt(outline -> outline.tile)
                            .max()
                            .orElse(0);
            planes.stream().filter(plane -> !plane.isFlyback).forEach(planesInCombined::add);
            if (planesInCombined.size() < tiles) {
                planesInCombined.clear();
                planes.clear();
            }
            if (planes.isEmpty()) {
                planes.add(combined.plane);
            }
            return;
        }
        parts.addAll(separate);
        String skipped = planes.stream()
                .filter(plane -> parts.stream().noneMatch(part -> part.plane == plane))
                .map(plane -> "plane" + plane.number())
                .collect(Collectors.joining(", "));
        if (!skipped.isEmpty() && !parts.isEmpty()) {
            notes.add("Skipped for having no ROIs, as is usual for a flyback plane: " + skipped + ".");
        }
    }

    Segmentation assemble(List<String> notes) {
        PlaneJoiner assembly = new PlaneJoiner(notes);
        if (usesCombined) {
            assembly.addCombined(parts.get(0), planesInCombined);
        } else {
            parts.forEach(assembly::addPlane);
        }
        return assembly.finish(planes);
    }

    /** The combined view's own metadata stands in for planes that left none. */
    Suite2pPlane planeOf(int number) {
        return planes.stream()
                .filter(plane -> plane.number() == number && (plane.hasMetadata || !usesCombined))
                .findFirst()
                .orElse(parts.isEmpty() ? planes.get(0) : parts.get(0).plane);
    }

    private static boolean prefers(PlaneRois combined, List<PlaneRois> separate, List<String> notes) {
        boolean planesHaveTraces = separate.stream().allMatch(PlaneRois::hasTraces);
        if (separate.isEmpty() || planesHaveTraces != combined.hasTraces()) {
            return separate.isEmpty() || combined.hasTraces();
        }
        int count = separate.stream().mapToInt(PlaneRois::count).sum();
        boolean same = count == combined.count();
        int roi = 0;
        for (PlaneRois part : separate) {
            for (boolean isCell : part.isCell) {
                same = same && isCell == combined.isCell[roi++];
            }
        }
        if (same) {
            return false;
        }
        boolean edited = count == combined.count()
                ? combined.editedLabels
                        >= separate.stream().mapToInt(part -> part.editedLabels).sum()
                : combined.count() > count;
        notes.add("The plane folders and combined differ in their cells. "
                + (edited
                        ? "combined seems to hold your edits and was used. To use the planes, move combined away."
                        : "The planes seem to hold your edits and were used. To use combined, choose that folder."));
        return edited;
    }
}
