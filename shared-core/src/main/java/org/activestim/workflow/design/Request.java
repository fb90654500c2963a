package org.activestim.workflow.design;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.activestim.design.Focus;
import org.activestim.design.Limits;
import org.activestim.design.Policy;
import org.activestim.linalg.Indices;
import org.activestim.recording.RoiNumbers;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Trials;
import org.activestim.task.Heap;

/** The settings as they apply to one experiment: defaults filled in, ROI numbers turned into cells, limits checked. */
final class Request {
    private static final int USUAL_COUNT = 100;
    private static final int USUAL_GROUP_SIZE = 10;
    private static final int BYTES_PER_TARGET = 40;

    final DesignSettings settings;
    final Trials soFar;
    final GroupList list;
    final Limits limits;
    final Focus focus;
    final int count;

    Request(DesignSettings settings, Trials soFar) {
        this.settings = settings;
        this.soFar = soFar;
        Rois rois = soFar.rois();
        Policy.requireRank(settings.rank, rois.size());
        list = settings.groupsFile != null
                ? GroupList.read(settings.groupsFile, rois)
                : settings.reusesGroups ? GroupList.usedIn(soFar.stimuli()) : GroupList.NONE;
        focus = new Focus(
                RoiNumbers.targets("senders", settings.senders, rois),
                RoiNumbers.cells("responders", settings.responders, rois));
        int[] named = RoiNumbers.targets("targets", settings.targets, rois);
        int[] targets = named.length > 0 ? named : rois.layout().targetUnits();
        limits = Limits.groupsOf(settings.groupSize != null ? settings.groupSize : usualGroupSize(list, soFar, targets))
                .targets(targets)
                .restTrials(settings.restTrials)
                .maxShare(settings.maxShare)
                .spacingPixels(settings.spacingPixels)
                .blankShare(settings.blankShare)
                .fixedGroups(list.groups())
                .build();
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
        keys.put("blanks", Double.toString(limits.blankShare()));
        keys.put("groups", settings.groupsFile == null ? "none" : settings.groupsFile.toString());
        keys.put("samegroups", Boolean.toString(settings.reusesGroups));
        keys.put("senders", orAll(settings.senders));
        keys.put("responders", orAll(settings.responders));
        keys.put("template", settings.rigTemplates.isEmpty() ? "none" : settings.rigTemplates.toString());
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
