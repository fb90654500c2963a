package org.activestim.fiji.stacks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ij.IJ;
import ij.ImagePlus;
import ij.gui.PointRoi;
import java.util.stream.IntStream;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.task.Progress;
import org.junit.jupiter.api.Test;

class StackMovieTest {
    private static final StackMovie PLAIN = StackMovie.of(IJ.createImage("plain", 20, 10, 5, 8), null);

    private static ij.gui.Roi box(String name, int left) {
        ij.gui.Roi box = new ij.gui.Roi(left, 2, 3, 3);
        box.setName(name);
        return box;
    }

    private static Rois cells(ij.gui.Roi... outlines) {
        return Outlines.toCells(outlines, PLAIN, Progress.SILENT);
    }

    @Test
    void readsOneChannelOfASignedHyperstackInItsTrueValues() {
        ImagePlus image = IJ.createHyperStack("rig", 2, 1, 2, 3, 4, 16);
        image.getCalibration().setSigned16BitCalibration();
        image.getStack().getProcessor(image.getStackIndex(2, 3, 4)).set(1, 32768 - 7);
        StackMovie movie = StackMovie.of(image, 2);
        float[] pixels = new float[2];
        movie.read(2, 3, pixels);

        assertThat(pixels[1]).isEqualTo(-7);
        assertThat(new int[] {movie.planeCount(), movie.frameCount()}).containsExactly(3, 4);
        assertThatThrownBy(() -> StackMovie.of(image, null)).hasMessageContaining("Set channel");
    }

    @Test
    void theSlicesOfAPlainStackAreTimeAndItsScaleIsUnknown() {
        assertThat(new int[] {PLAIN.planeCount(), PLAIN.frameCount()}).containsExactly(1, 5);
        assertThat(PLAIN.micronsPerPixel()).isNaN();
        assertThat(PLAIN.frameRateHertz()).isNaN();
    }

    @Test
    void aScatteredRoiSurvivesTheTripThroughAnOutline() {
        Roi back = cells(Outlines.of(
                        new Roi(7, 0, new int[] {0, 1, 5, 6}, new int[] {0, 0, 3, 4}, new float[] {1, 2, 3, 4})))
                .get(0);
        assertThat(back.number()).isEqualTo(7);
        assertThat(IntStream.range(0, back.pixelCount()).map(pixel -> 100 * back.pixelX(pixel) + back.pixelY(pixel)))
                .containsExactlyInAnyOrder(0, 100, 503, 604);
    }

    @Test
    void addingADrawnRoiRenumbersNoOther() {
        Rois cells = cells(box("0003-0004", 0), box("12", 5), box("4", 10));
        assertThat(cells.numbers()).containsExactly(4, 12, 13);
        assertThat(cells.get(2).centreXPixels()).isEqualTo(1);
    }

    @Test
    void refusesRoisThatCannotBeCells() {
        assertThatThrownBy(() -> cells(box("4", 0), box("4", 5))).hasMessageContaining("named 4");
        assertThatThrownBy(() -> cells(box("4", 50))).hasMessageContaining("outside");
        assertThatThrownBy(() -> cells(new PointRoi(3, 3))).hasMessageContaining("point or a line");
    }
}
