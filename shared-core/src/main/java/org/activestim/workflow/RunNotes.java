package org.activestim.workflow;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.activestim.formats.SharedPaths;
import org.activestim.task.Progress;

/** Passes progress on, and keeps what a report must repeat: each warning once, and the settings that were used. */
final class RunNotes implements Progress {
    private static final int MOST_NAMED = 20;

    final Map<String, String> settings = new LinkedHashMap<>();

    private final Set<String> warnings = new LinkedHashSet<>();
    private final List<Path> sources = new ArrayList<>();
    private final Progress listener;

    RunNotes(Progress listener) {
        this.listener = listener;
    }

    /** As in "ROI 4" or "ROIs 4, 9 and 12". */
    static String rois(int[] numbers) {
        List<String> named = Arrays.stream(numbers)
                .limit(MOST_NAMED)
                .mapToObj(Integer::toString)
                .collect(Collectors.toList());
        if (numbers.length == 1) {
            return "ROI " + numbers[0];
        }
        String last =
                numbers.length > MOST_NAMED ? (numbers.length - MOST_NAMED) + " more" : named.remove(named.size() - 1);
        return "ROIs " + String.join(", ", named) + " and " + last;
    }

    @Override
    public void step(String activity, double fractionDone) {
        listener.step(activity, fractionDone);
    }

    @Override
    public synchronized void warn(String plainWords) {
        if (warnings.add(plainWords)) {
            listener.warn(plainWords);
        }
    }

    synchronized List<String> warnings() {
        return new ArrayList<>(warnings);
    }

    void paths(String key, List<Path> paths) {
        sources.addAll(paths);
        if (!paths.isEmpty()) {
            settings.put(key, SharedPaths.setting(paths));
        }
    }

    /** From now on, the paths among the settings lead from the results in this folder. */
    void seenFrom(Path folder) {
        settings.putAll(SharedPaths.seenFrom(folder, settings));
    }

    /** The inputs as the user named them. */
    String source() {
        return sources.isEmpty()
                ? "The recording"
                : sources.stream().map(Path::toString).collect(Collectors.joining(", "));
    }

    /** The inputs by their last names, for a title. */
    String briefSource() {
        return sources.stream().map(SharedPaths::brief).collect(Collectors.joining(", "));
    }
}
