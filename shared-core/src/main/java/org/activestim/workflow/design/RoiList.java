package org.activestim.workflow.design;

import java.util.BitSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.activestim.recording.Rois;
import org.activestim.task.BadInputException;

/** ROI numbers as users type them, such as "3, 7, 20-45". */
public final class RoiList {
    private static final Pattern ITEM = Pattern.compile("(\\d{1,9})(?:\\.0+)?(?:-(\\d{1,9})(?:\\.0+)?)?");

    private RoiList() {}

    /** The cells named, or none for an empty text. A range may span ROIs that are not cells; a single number may not. */
    public static int[] cells(String key, String text, Rois rois) {
        BitSet cells = new BitSet();
        for (String item : text.replaceAll("\\s*[-\u2013:]\\s*", "-").split("[\\s,;\\[\\]()]+")) {
            if (item.isEmpty()) {
                continue;
            }
            Matcher match = ITEM.matcher(item);
            if (!match.matches()) {
                throw new BadInputException(key + ": '" + item + "' is not an ROI number or a range."
                        + " List Suite2p ROI numbers like this: 3, 7, 20-45.");
            }
            int first = Integer.parseInt(match.group(1));
            int last = match.group(2) == null ? first : Integer.parseInt(match.group(2));
            boolean found = false;
            for (int cell = 0; cell < rois.size(); cell++) {
                if (rois.get(cell).number() >= first && rois.get(cell).number() <= last) {
                    cells.set(cell);
                    found = true;
                }
            }
            if (!found) {
                throw new BadInputException(key + ": '" + item + "' names no cell of this experiment. " + hint(rois));
            }
        }
        return cells.stream().toArray();
    }

    static String hint(Rois rois) {
        return "Use Suite2p's ROI numbers, counted from 0, of ROIs that are accepted as cells; here they run from "
                + rois.get(0).number() + " to " + rois.get(rois.size() - 1).number() + ".";
    }
}
