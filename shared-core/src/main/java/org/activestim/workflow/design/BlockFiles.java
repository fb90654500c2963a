package org.activestim.workflow.design;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.activestim.formats.json.Json;
import org.activestim.formats.npy.NpyData;
import org.activestim.formats.npy.TrialsFile;
import org.activestim.formats.output.OutputFolder;
import org.activestim.formats.text.CsvWriter;
import org.activestim.recording.MatrixLayout;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;

/** The files of a block. Their names differ from a fit's, so both can share a folder. */
final class BlockFiles {
    static final String ARRAY = "groups.npy";
    static final String TABLE = "groups.csv";

    private static final String COLUMNS = "groups-rois.npy";
    private static final String SUMMARY = "groups.json";

    private BlockFiles() {}

    static void write(Block block, Map<String, String> settings, List<String> warnings, OutputFolder out) {
        Rois rois = block.request.soFar.rois();
        List<Stimulus> groups = block.groups();
        TrialsFile.drives(groups, rois).save(out.file(ARRAY));
        NpyData.of(rois.layout().targetRois()).save(out.file(COLUMNS));
        writeTable(block, out.file(TABLE));
        Json.write(out.file(SUMMARY), summary(block, settings, warnings));
    }

    private static void writeTable(Block block, Path file) {
        GroupList list = block.request.list;
        List<String> header = new ArrayList<>(Arrays.asList("group", "roi", "plane", "x", "y", "drive"));
        MatrixLayout layout = block.request.soFar.rois().layout();
        if (!layout.isSquare()) {
            header.add("column");
        }
        if (list != GroupList.NONE) {
            header.add("listed_as");
        }
        try (CsvWriter csv = new CsvWriter(file, header.toArray(new String[0]))) {
            for (int trial = 0; trial < block.groups().size(); trial++) {
                Stimulus group = block.groups().get(trial);
                if (group.isBlank()) {
                    csv.row(Arrays.copyOf(new Object[] {trial, "", "", "", "", "", "", ""}, header.size()));
                }
                for (int target = 0; target < group.size(); target++) {
                    Roi roi = block.request.soFar.rois().get(group.cell(target));
                    Object[] cells = {
                        trial,
                        layout.targetNumber(group.cell(target)),
                        roi.plane(),
                        roi.centreXPixels(),
                        roi.centreYPixels(),
                        group.drive(target),
                        layout.isSquare() ? list.nameOf(group) : String.valueOf(layout.columnOf(group.cell(target))),
                        list.nameOf(group)
                    };
                    csv.row(Arrays.copyOf(cells, header.size()));
                }
            }
        }
    }

    private static JsonObject summary(Block block, Map<String, String> settings, List<String> warnings) {
        JsonObject summary = Json.versioned("activestim-design", 1);
        summary.addProperty("cells", block.request.soFar.rois().layout().recordedCount());
        summary.addProperty("trialsSoFar", block.request.soFar.count());
        summary.addProperty("count", block.groups().size());
        JsonObject forecast = new JsonObject();
        forecast.add("moreTrials", Json.array(block.forecast.moreTrials));
        forecast.add("expectedError", Json.array(block.forecast.expectedErrors));
        forecast.add("expectedConnections", Json.array(block.forecast.connections));
        if (!Double.isNaN(block.forecast.trialSeconds)) {
            forecast.addProperty("trialSeconds", block.forecast.trialSeconds);
        }
        summary.add("forecast", forecast);
        if (block.forecast.groupSize != null) {
            summary.addProperty("suggestedGroupSize", block.forecast.groupSize.size);
        }
        JsonArray criteria = new JsonArray();
        block.forecast.criteria.forEach((name, criterion) -> {
            JsonObject entry = new JsonObject();
            entry.addProperty("stimuli", name);
            entry.addProperty("value", criterion.value());
            entry.addProperty("targetedTerm", criterion.targetedTerm());
            entry.addProperty("isotropicTerm", criterion.isotropicTerm());
            entry.addProperty("errorBound", Double.isFinite(criterion.errorBound()) ? criterion.errorBound() : null);
            entry.addProperty("rank", criterion.rank());
            entry.addProperty("directionsCovered", criterion.directionsCovered());
            criteria.add(entry);
        });
        summary.add("criterion", criteria);
        summary.add("warnings", Json.array(warnings));
        summary.add("settings", Json.object(settings));
        return summary;
    }
}
