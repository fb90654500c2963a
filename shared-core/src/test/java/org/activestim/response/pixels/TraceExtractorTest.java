package org.activestim.response.pixels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.task.BadInputException;
import org.junit.jupiter.api.Test;

class TraceExtractorTest {
    private static final int WIDTH = 80;
    private static final int HEIGHT = 60;

    static Roi square(int number, int left, int top, int side) {
        float[] weights = new float[side * side];
        Arrays.fill(weights, 1);
        return new Roi(
                number,
                0,
                IntStream.range(0, side * side)
                        .map(pixel -> left + pixel % side)
                        .toArray(),
                IntStream.range(0, side * side).map(pixel -> top + pixel / side).toArray(),
                weights);
    }

    private static TraceExtractor extractor(Roi... rois) {
        return new TraceExtractor(new Rois(List.of(rois)), WIDTH, HEIGHT);
    }

    private static float[][] measure(TraceExtractor extractor, float[] frame) {
        float[][] values = new float[2][extractor.cellCount()];
        extractor.extract(frame, values[0], values[1]);
        return values;
    }

    @Test
    void weighsPixelsAndDropsThoseThatTwoRoisShare() {
        Roi first = new Roi(0, 0, new int[] {10, 11, 12}, new int[] {5, 5, 5}, new float[] {1, 3, 5});
        Roi second = new Roi(1, 0, new int[] {12, 13}, new int[] {5, 5}, new float[] {1, 1});
        float[] frame = new float[WIDTH * HEIGHT];
        System.arraycopy(new float[] {8, 4, 1000, 7}, 0, frame, 5 * WIDTH + 10, 4);
        assertThat(measure(extractor(first, second), frame)[0]).containsExactly(5, 7);

        MaskRule overlapping = new MaskRule(true, 2, 350, false, 50, Double.NaN);
        Rois both = new Rois(List.of(first, second));
        assertThat(measure(new TraceExtractor(both, both.asList(), WIDTH, HEIGHT, overlapping), frame)[0][1])
                .isEqualTo(503.5f);
    }

    @Test
    void theSurroundGrowsAsABoxUntilItHasMoreThan350Pixels() {
        // A square of 4 with its gap spans 8 and covers 52 pixels. 18 x 18 leaves 272, too few; 28 x 28 is enough.
        assertThat(extractor(square(0, 30, 30, 4)).neuropilPixels(0)).hasSize(28 * 28 - 52);
    }

    @Test
    void rejectedRoisAreNotNeuropil() {
        Roi cell = square(0, 30, 30, 4);
        Roi rejected = square(1, 38, 30, 3);
        TraceExtractor extractor =
                new TraceExtractor(new Rois(List.of(cell)), List.of(cell, rejected), WIDTH, HEIGHT, MaskRule.DEFAULT);
        assertThat(extractor.neuropilPixels(0)).hasSize(28 * 28 - 52 - 9).doesNotContain(31 * WIDTH + 39);
    }

    @Property(tries = 30, seed = "1")
    void aCellAnywhereIsToldFromItsBackground(
            @ForAll @IntRange(max = WIDTH - 5) int left, @ForAll @IntRange(max = HEIGHT - 5) int top) {
        Roi cell = square(0, left, top, 5);
        float[] frame = new float[WIDTH * HEIGHT];
        Arrays.fill(frame, 30);
        for (int pixel = 0; pixel < cell.pixelCount(); pixel++) {
            frame[cell.pixelY(pixel) * WIDTH + cell.pixelX(pixel)] = 200;
        }
        Arrays.fill(frame, 0, WIDTH, Float.NaN);
        TraceExtractor extractor = extractor(cell);
        assertThat(extractor.neuropilPixels(0).length).isGreaterThan(350);
        assertThat(measure(extractor, frame)[0][0]).isCloseTo(200, within(1e-3f));
        assertThat(measure(extractor, frame)[1][0]).isEqualTo(30);
    }

    @Test
    void refusesRoisFromALargerImage() {
        assertThatThrownBy(() -> extractor(square(7, 78, 10, 4)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("ROI 7")
                .hasMessageContaining("80 x 60");
    }
}
