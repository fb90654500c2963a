package org.activestim.workflow.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.task.BadInputException;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ListsTest {
    private static final Rois ROIS = Rois.withNumbers(new int[] {2, 3, 7, 9, 12});

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"2,7,9", " [9 7 2] ", "2; 5 - 10", "2.0, 7-9, 9"})
    void roiListsNameCellsByTheirRoiNumbers(String text) {
        assertThat(RoiList.cells("targets", text, ROIS)).containsExactly(0, 2, 3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"4", "9-7", "2.5", "seven", "-2", "2:2:8", "99999999999"})
    void roiListsRefuseWhatNamesNoCell(String text) {
        assertThatThrownBy(() -> RoiList.cells("targets", text, ROIS))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("targets: ");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "group,roi,drive\n0,2,1\n1,12,\n0,7,0.5\n2,,\n",
                "group,roi,plane,x,y,drive\n0,2,0,14.5,20,1\n0,7,0,31,8.25,0.5\n1,12,1,,,1\n2,,,,,\n",
                "Group;ROI;Power\n0.0;2;1\n0;7;0,5\n1;12;1\n",
                "rois,drive\n\"[2, 7]\",1 0.5\n12,1\n"
            })
    void everyFormOfAGroupListGivesTheSameGroups(String text) throws IOException {
        GroupList list = read(text);
        assertThat(list.groups()).containsExactly(Stimulus.fromDrives(new double[] {1, 0, 0.5}), Stimulus.of(4));
        assertThat(list.nameOf(Stimulus.of(4))).isEqualTo("1");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "group,roi/0,4|ROI 4 is not a cell",
                "group,roi,drive/0,2,50|between 0 and 1",
                "group,roi,drive/0,2,1/0,2,0.5|another drive",
                "group,roi/0,2/,3|names no group",
                "group,roi/0,2 012|thousands separator",
                "group,roi/left,2/Left,3|nearly the same name",
                "group,roi/set 1,2/set1.,3|nearly the same name",
                "frame,roi/0,2|no group column",
                "group,roi/0,|no group with a target"
            })
    void faultsInAGroupListAreNamed(String lines, String cause) {
        assertThatThrownBy(() -> read(lines.replace('/', '\n')))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("list.csv", cause);
    }

    private GroupList read(String text) throws IOException {
        return GroupList.read(Files.writeString(folder.resolve("list.csv"), text), ROIS);
    }
}
