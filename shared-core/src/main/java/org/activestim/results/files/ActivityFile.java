package org.activestim.results.files;

import java.nio.file.Path;
import java.util.stream.IntStream;
import org.activestim.formats.npy.NpyData;
import org.activestim.formats.npy.Npz;
import org.activestim.formats.npy.NpzWriter;
import org.activestim.linalg.Indices;
import org.activestim.recording.Trials;
import org.activestim.response.Activity;
import org.activestim.response.Schedule;
import org.activestim.task.Internal;

/** {@code activity.npz}: the dF/F behind a fit, so that its folder can show triggered traces wherever it is taken. */
@Internal
public final class ActivityFile {
    private ActivityFile() {}

    public static void write(Path file, Activity activity) {
        Schedule schedule = activity.schedule();
        try (NpzWriter archive = new NpzWriter(file)) {
            archive.put("dff", NpyData.ofFloatRows(activity.rois().size(), activity.frameCount(), activity::trace));
            archive.put("onsets", NpyData.of(Indices.of(schedule.count(), schedule::onsetFrame)));
            archive.put("durations", NpyData.of(Indices.of(schedule.count(), schedule::lightFrames)));
            archive.put("framerate", NpyData.of(activity.frameRateHertz().orElse(Double.NaN)));
        }
    }

    public static Activity read(Path file, Trials trials) {
        try (Npz archive = Npz.open(file)) {
            int[] onsets = archive.array("onsets").integers();
            int[] durations = archive.array("durations").integers();
            if (archive.array("dff").rows() != trials.cellCount()
                    || onsets.length != trials.count()
                    || durations.length != trials.count()
                    || IntStream.range(1, onsets.length).anyMatch(trial -> onsets[trial] < onsets[trial - 1])) {
                throw FieldFile.mismatch(file);
            }
            return new Activity(
                    trials.rois(),
                    archive.array("dff").floatRows(),
                    new Schedule(onsets, durations, trials.stimuli()),
                    archive.array("framerate").vector()[0]);
        }
    }
}
