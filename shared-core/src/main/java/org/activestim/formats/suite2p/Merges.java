package org.activestim.formats.suite2p;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.activestim.linalg.Indices;

/** Suite2p keeps the parents of a merged ROI beside it. This finds them, so that the cell is counted once. */
final class Merges {
    private Merges() {}

    /** From each ROI that a merged cell replaces to that cell. */
    static Map<Integer, Integer> of(List<Outline> outlines, boolean[] isCell) {
        Map<Integer, Set<Integer>> listed = new TreeMap<>();
        for (int roi = 0; roi < outlines.size(); roi++) {
            for (int parent : outlines.get(roi).parents) {
                listed.computeIfAbsent(roi, merged -> new TreeSet<>()).add(parent);
            }
            int child = outlines.get(roi).child;
            if (child > roi && child < outlines.size()) {
                listed.computeIfAbsent(child, merged -> new TreeSet<>()).add(roi);
            }
        }
        Map<Integer, Integer> mergedInto = new TreeMap<>();
        listed.forEach((merged, parents) -> {
            if (isCell[merged]) {
                for (int parent : trueParents(outlines, merged, parents)) {
                    mergedInto.put(parent, merged);
                }
            }
        });
        // A merged ROI may itself have been merged again; later ones have higher numbers.
        mergedInto.replaceAll((parent, merged) -> {
            int last = merged;
            while (mergedInto.containsKey(last)) {
                last = mergedInto.get(last);
            }
            return last;
        });
        return mergedInto;
    }

    /**
     * The listed numbers go stale when ROIs are drawn later (they are put first) or planes are combined, so ROIs that lie
     * wholly inside the merged one are believed before them.
     */
    private static int[] trueParents(List<Outline> outlines, int merged, Set<Integer> listed) {
        Outline whole = outlines.get(merged);
        Set<Long> pixels = new HashSet<>();
        IntStream.range(0, whole.xs.length).forEach(pixel -> pixels.add(key(whole, pixel)));
        int[] inside = Indices.where(merged, roi -> isInside(outlines.get(roi), pixels));
        return inside.length >= 2
                ? inside
                : listed.stream()
                        .mapToInt(Integer::intValue)
                        .filter(roi -> roi >= 0 && roi < merged)
                        .toArray();
    }

    private static boolean isInside(Outline part, Set<Long> pixels) {
        return part.xs.length > 0
                && IntStream.range(0, part.xs.length).allMatch(pixel -> pixels.contains(key(part, pixel)));
    }

    private static long key(Outline outline, int pixel) {
        return outline.ys[pixel] * 100_003L + outline.xs[pixel];
    }
}
