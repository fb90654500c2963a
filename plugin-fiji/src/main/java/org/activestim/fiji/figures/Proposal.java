package org.activestim.fiji.figures;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.task.BadInputException;
import org.activestim.workflow.design.GroupList;

/** The groups that a design proposed, without its blank trials. */
public final class Proposal {
    static final Proposal NONE = new Proposal(Optional.empty(), Collections.emptyList(), group -> "");

    private final Optional<Path> source;
    private final List<Stimulus> groups;
    private final Function<Stimulus, String> names;

    private Proposal(Optional<Path> source, List<Stimulus> groups, Function<Stimulus, String> names) {
        this.source = source;
        this.groups = groups;
        this.names = names;
    }

    /** From a design's results folder, or its groups.csv. */
    public static Proposal read(Path folderOrFile, Rois rois) {
        GroupList list = GroupList.read(
                Files.isDirectory(folderOrFile) ? folderOrFile.resolve("groups.csv") : folderOrFile, rois);
        return new Proposal(Optional.of(folderOrFile), list.everyEntry(), list::nameOf);
    }

    public Optional<Path> source() {
        return source;
    }

    public int size() {
        return groups.size();
    }

    /** As the group column of the file has it. */
    public String name(int index) {
        return names.apply(groups.get(index));
    }

    /** Refuses a name that no group has. */
    public int indexOf(String name) {
        for (int index = 0; index < size(); index++) {
            if (name(index).equals(name)) {
                return index;
            }
        }
        throw new BadInputException("group is " + name + ", but no proposed group with targets has that number. "
                + (size() == 0
                        ? "Give a design's folder as groups."
                        : "They run from " + name(0) + " to " + name(size() - 1) + "."));
    }

    Stimulus group(int index) {
        return groups.get(index);
    }

    int[] usesOfEachCell(int cellCount) {
        int[] uses = new int[cellCount];
        for (Stimulus group : groups) {
            for (int target = 0; target < group.size(); target++) {
                uses[group.cell(target)]++;
            }
        }
        return uses;
    }
}
