package org.activestim.workflow.design;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.activestim.design.Focus;
import org.activestim.formats.text.TextTable;
import org.activestim.recording.RoiNumbers;
import org.activestim.recording.Rois;
import org.activestim.task.BadInputException;

/** Pairs to confirm or refute, from a table such as connections.csv. */
final class PairList {
    private static final String SENDER = "stimulated_roi";
    private static final String RESPONDER = "responder_roi";

    private PairList() {}

    static Focus read(Path file, Rois rois, IntPredicate mayTarget, Consumer<String> warning) {
        TextTable table = TextTable.read(file, SENDER, RESPONDER);
        table.require(SENDER, RESPONDER);
        // A table of changes names each cell in both fits, and the next block goes on from the later one.
        boolean hasLater = table.has(SENDER + "_after") && table.has(RESPONDER + "_after");
        String senderColumn = SENDER + (hasLater ? "_after" : "");
        String responderColumn = RESPONDER + (hasLater ? "_after" : "");
        List<int[]> pairs = new ArrayList<>();
        table.forEachRow(row -> {
            int sender = rois.layout().unitOfTarget(row.integer(senderColumn));
            int responder = rois.recorded().cellOf(row.integer(responderColumn));
            if (sender < 0 || responder < 0) {
                throw row.refusal(
                        sender < 0 ? senderColumn : responderColumn,
                        "is not a cell of this experiment. " + RoiNumbers.hint(rois));
            }
            if (sender == responder) {
                throw row.refusal("pairs a cell with itself. Give two different ROIs.");
            }
            pairs.add(new int[] {sender, responder});
        });
        int listed = pairs.size();
        pairs.removeIf(pair -> !mayTarget.test(pair[0]));
        if (pairs.isEmpty()) {
            throw BadInputException.in(
                    file,
                    listed == 0
                            ? "lists no pair. Add a row for each pair to confirm or refute, or leave pairs out."
                            : "lists no pair whose stimulated ROI may be targeted. Add those ROIs to targets.");
        }
        if (pairs.size() < listed) {
            warning.accept((listed - pairs.size()) + " of the pairs in " + file.getFileName()
                    + " were left out, since their stimulated ROI is not among the targets.");
        }
        table.noteOnUnread(
                        SENDER,
                        RESPONDER,
                        "effect",
                        "low_95",
                        "high_95",
                        "q_value",
                        "distance_pixels",
                        "stray_light",
                        "stimulated_column",
                        "probability",
                        "effect_before",
                        "effect_after",
                        "scale")
                .ifPresent(warning);
        return Focus.onPairs(
                pairs.stream().mapToInt(pair -> pair[0]).toArray(),
                pairs.stream().mapToInt(pair -> pair[1]).toArray());
    }
}
