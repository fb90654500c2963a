package org.activestim.recording;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.linalg.Indices;
import org.activestim.task.BadInputException;
import org.activestim.task.Internal;

/** A list of ROI numbers as users type it, such as "3, 7, 20-45" or "[3 7 20:45]". Every field that takes one uses this. */
public final class RoiNumbers {
    private static final Pattern ITEM = Pattern.compile("(\\d{1,9})(?:\\.0+)?(?:[-\u2013:](\\d{1,9})(?:\\.0+)?)?");
    private static final int MOST_LISTED = 200_000;

    private RoiNumbers() {}

    /** Every number that is listed, ascending and once each. {@code key} starts a refusal. */
    public static int[] parse(String key, String text) {
        List<int[]> ranges = ranges(key, text);
        if (ranges.stream().mapToLong(range -> range[1] - range[0] + 1L).sum() > MOST_LISTED) {
            throw new BadInputException(key + ": lists more ROIs than any experiment has. Shorten its ranges.");
        }
        return ranges.stream()
                .flatMapToInt(range -> IntStream.rangeClosed(range[0], range[1]))
                .distinct()
                .sorted()
                .toArray();
    }

    /** The cells named, or none for an empty text. A range may span ROIs that are not cells; a single number may not. */
    public static int[] cells(String key, String text, Rois rois) {
        return places(key, text, rois.recorded().numbers(), "cell of this experiment. " + hint(rois));
    }

    /** The same for targets, which go by the numbers that connections.csv gives them. */
    public static int[] targets(String key, String text, Rois rois) {
        MatrixLayout layout = rois.layout();
        if (layout.isSquare()) {
            return cells(key, text, rois);
        }
        int[] numbers =
                Arrays.stream(layout.targetUnits()).map(layout::targetNumber).toArray();
        return Arrays.stream(places(key, text, numbers, "target of this experiment. " + hint(rois)))
                .map(layout::unitOf)
                .sorted()
                .toArray();
    }

    /**
     * The numbers of the outlines in ImageJ's ROI Manager, from their names. One named by a whole number keeps it; the
     * others are numbered on from the highest, or from 0, in their order.
     */
    @Internal
    public static int[] ofOutlines(List<String> names, Consumer<String> warning) {
        int[] numbers = names.stream()
                .map(String::trim)
                .mapToInt(name -> name.matches("\\d{1,9}") ? Integer.parseInt(name) : -1)
                .toArray();
        int first = Arrays.stream(numbers).max().orElse(-1) + 1;
        int next = first;
        Set<Integer> taken = new HashSet<>();
        for (int outline = 0; outline < numbers.length; outline++) {
            numbers[outline] = numbers[outline] < 0 ? next++ : numbers[outline];
            if (!taken.add(numbers[outline])) {
                throw new BadInputException(
                        "Two ROIs in the ROI Manager are named " + numbers[outline] + ". Delete or rename one.");
            }
        }
        if (next > first) {
            warning.accept((next - first) + " ROIs in the ROI Manager have no number for a name, so they are ROIs "
                    + first + " to " + (next - 1)
                    + " in the order of the list. A log that names ROIs must count them that way.");
        }
        return numbers;
    }

    /** The first and last of one item such as "7" or "20-45"; empty for anything else, a falling range included. */
    @Internal
    public static Optional<int[]> range(String item) {
        return ends(item).filter(ends -> ends[0] <= ends[1]);
    }

    /** The same in the order written, for a vendor's file in which a range may fall. */
    @Internal
    public static Optional<int[]> ends(String item) {
        Matcher match = ITEM.matcher(item);
        if (!match.matches()) {
            return Optional.empty();
        }
        int first = Integer.parseInt(match.group(1));
        return Optional.of(new int[] {first, match.group(2) == null ? first : Integer.parseInt(match.group(2))});
    }

    /** A sentence on which numbers will do. */
    @Internal
    public static String hint(Rois rois) {
        if (!rois.layout().isSquare()) {
            return "Use the numbers that connections.csv gives to targets and to responders.";
        }
        return rois.size() == 0
                ? "It has no cells."
                : "Use Suite2p's ROI numbers, counted from 0, of ROIs that are accepted as cells; here they run from "
                        + rois.get(0).number() + " to "
                        + rois.get(rois.size() - 1).number() + ".";
    }

    private static List<int[]> ranges(String key, String text) {
        return Arrays.stream(text.replaceAll("\\s*[-\u2013:]\\s*", "-").split("[\\s\\h,;\\[\\]()]+"))
                .filter(item -> !item.isEmpty())
                .map(item -> range(item)
                        .orElseThrow(
                                () -> new BadInputException(key + ": '" + item + "' is not an ROI number or a range."
                                        + " List Suite2p ROI numbers like this: 3, 7, 20-45.")))
                .collect(Collectors.toList());
    }

    private static int[] places(String key, String text, int[] numbers, String kindAndCure) {
        BitSet places = new BitSet();
        for (int[] range : ranges(key, text)) {
            int[] found =
                    Indices.where(numbers.length, place -> numbers[place] >= range[0] && numbers[place] <= range[1]);
            if (found.length == 0) {
                throw new BadInputException(key + ": '" + range[0] + (range[1] > range[0] ? "-" + range[1] : "")
                        + "' names no " + kindAndCure);
            }
            Arrays.stream(found).forEach(places::set);
        }
        return places.stream().toArray();
    }
}
