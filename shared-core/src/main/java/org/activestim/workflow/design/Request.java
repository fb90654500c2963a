package org.activestim.workflow.design;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.activestim.design.Focus;
import org.activestim.design.Limits;
import org.activestim.design.Policy;
import org.activestim.formats.SharedPaths;
import org.activestim.linalg.Indices;
import org.activestim.recording.RoiNumbers;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Trials;
import org.activestim.task.Heap;
import org.activestim.workflow.Experiment;

/** The settings as they apply to one experiment: defaults filled in, ROI numbers turned into cells, limits checked. */
final class Request {
    private static final int USUAL_COUNT = 100;
    private static final int USUAL_GROUP_SIZE = 10;
    /** Four trials show a response of 1.5 times the noise at three standard errors. */
    private static final int SCREENING_USES = 4;

    private static final int BYTES_PER_TARGET = 40;

    final DesignSettings settings;
    final Trials soFar;
    final GroupList list;
    final Limits limits;
    final Focus focus;
    final int count;
    private final int redCellCount;

    Request(DesignSettings settings, Experiment experiment, Consumer<String> warning) {
        this.settings = settings;
        soFar = experiment.trials();
        Rois rois = soFar.rois();
        Policy.requireRank(settings.rank, rois.size());
        list = settings.groupsFile != null
                ? GroupList.read(settings.groupsFile, rois)
                : settings.reusesGroups ? GroupList.usedIn(soFar.stimuli()) : GroupList.NONE;
        list.notes().forEach(warning);
        int[] named = RoiNumbers.targets("targets", settings.targets, rois);
        int[] targets = named.length > 0 ? named : rois.layout().targetUnits();
        Limits.Builder asked = Limits.groupsOf(
                        settings.groupSize != null ? settings.groupSize : usualGroupSize(list, soFar, targets))
                .targets(targets)
                .restTrials(settings.restTrials)
                .maxShare(settings.maxShare)
                .spacingPixels(settings.spacingPixels)
                .fixedGroups(list.groups());
        // A rig that fires only prepared groups may have no blank one.
        limits = (settings.blankShare != null
                        ? asked.blankShare(settings.blankShare)
                        : list == GroupList.NONE && settings.policy == Policy.BAYES ? asked.chosenBlanks() : asked)
                .build();
        Focus chosen = settings.pairsFile != null
                ? PairList.read(settings.pairsFile, rois, limits::mayTarget, warning)
                : new Focus(
                        RoiNumbers.targets("senders", settings.senders, rois),
                        RoiNumbers.cells("responders", settings.responders, rois));
        int[] red = Indices.where(
                rois.layout().recordedCount(),
                cell -> experiment.segmentation().isRed(rois.get(cell).number()));
        redCellCount = red.length;
        focus = chosen.withMarked(red);
        limits.requireFeasible(rois);
        long epoch = settings.policy == Policy.LOWRANK ? Policy.LOWRANK.nextRefit(soFar.count()) - soFar.count() : 0;
        count = settings.count != null ? settings.count : (int) Math.max(USUAL_COUNT, epoch);
        Heap.require("Designing " + count + " trials", BYTES_PER_TARGET * (limits.groupSize() + 3.0) * count);
    }

    Limits limitsWithout(int[] ascendingCells) {
        return limits.toBuilder()
                .targets(Indices.where(
                        soFar.cellCount(),
                        cell -> limits.mayTarget(cell) && Arrays.binarySearch(ascendingCells, cell) < 0))
                .build();
    }

    /** About how many trials it takes to try every target a few times. */
    int screeningTrials() {
        double targets =
                IntStream.range(0, soFar.cellCount()).filter(limits::mayTarget).count();
        return 10 * (int) Math.ceil(SCREENING_USES * targets / limits.groupSize() / 9); // with a tenth of blanks
    }

    boolean hasFocus() {
        return IntStream.range(0, soFar.cellCount())
                .anyMatch(cell -> !focus.includesSender(cell) || !focus.includesResponder(cell));
    }

    /** Each key and the value that was used. */
    Map<String, String> keys() {
        Map<String, String> keys = new LinkedHashMap<>();
        keys.put("policy", settings.policy.key());
        keys.put("count", Integer.toString(count));
        keys.put("groupsize", Integer.toString(limits.groupSize()));
        keys.put("rank", settings.rank == Policy.RANK_FROM_DATA ? "from the data" : Integer.toString(settings.rank));
        keys.put("targets", orAll(settings.targets));
        keys.put("dropdead", Boolean.toString(settings.dropsDeadTargets));
        keys.put("rest", Integer.toString(limits.restTrials()));
        keys.put("share", Double.toString(limits.maxShare()));
        keys.put("spacing", Double.toString(limits.spacingPixels()));
        keys.put("blanks", limits.choosesBlanks() ? "from the data" : Double.toString(limits.blankShare()));
        keys.put(
                "groups",
                settings.groupsFile == null
                        ? "none"
                        : SharedPaths.setting(Collections.singletonList(settings.groupsFile)));
        keys.put("samegroups", Boolean.toString(settings.reusesGroups));
        keys.put("senders", orAll(settings.senders));
        keys.put("responders", orAll(settings.responders));
        keys.put("pairs", settings.pairsFile == null ? "none" : String.valueOf(settings.pairsFile.getFileName()));
        if (redCellCount > 0 && settings.policy == Policy.BAYES) {
            keys.put("redcell", redCellCount + " red cells, taken as a hint of who fires");
        }
        keys.put("template", settings.rigTemplates.isEmpty() ? "none" : SharedPaths.setting(settings.rigTemplates));
        keys.put("seed", Long.toString(settings.seed));
        return keys;
    }

    private static String orAll(String roiList) {
        return roiList.trim().isEmpty() ? "all" : roiList;
    }

    private static int usualGroupSize(GroupList list, Trials soFar, int[] targets) {
        if (list != GroupList.NONE) {
            return largest(list.groups());
        }
        int used = largest(soFar.stimuli());
        return Math.min(used > 0 ? used : USUAL_GROUP_SIZE, (targets.length + 1) / 2);
    }

    private static int largest(List<Stimulus> groups) {
        return groups.stream().mapToInt(Stimulus::size).max().orElse(0);
    }
}
