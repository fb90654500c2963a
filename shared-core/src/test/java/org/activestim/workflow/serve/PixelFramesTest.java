package org.activestim.workflow.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.activestim.loop.imaging.Scene;
import org.activestim.loop.imaging.Shift;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.recording.Segmentation;
import org.junit.jupiter.api.Test;

class PixelFramesTest {
    private static final int SIDE = 96;
    private static final int CELLS = 30;
    private static final int OFFSET = -5000;

    private final List<Scene> planes = List.of(new Scene(SIDE, CELLS, 1), new Scene(SIDE, CELLS, 2));

    @Test
    void eachPlaneIsMovedBackAndKeepsItsSignAndAFloodedOneIsMissing() {
        ByteBuffer bytes = ByteBuffer.allocate(2 * 4 * SIDE * SIDE).order(ByteOrder.LITTLE_ENDIAN);
        put(bytes, planes.get(0).picture(Shift.NONE).values, 0);
        put(bytes, planes.get(1).picture(Shift.NONE).values, 0);
        put(bytes, new float[SIDE * SIDE], Scene.FLOODED);
        put(bytes, planes.get(1).picture(new Shift(3, -2)).values, OFFSET);

        PixelFrames.Extracted extracted = new PixelFrames(cells(true)).extract(bytes.array(), 2);

        assertThat(extracted.unrecognised).isEqualTo(1);
        assertThat(extracted.shifts.get(2).xPixels).isCloseTo(3, within(0.2));
        assertThat(extracted.shifts.get(2).yPixels).isCloseTo(-2, within(0.2));
        for (int cell = CELLS; cell < 2 * CELLS; cell++) {
            float still = extracted.rows[0][cell];
            assertThat(still).isGreaterThan(extracted.rows[0][2 * CELLS + cell]);
            assertThat(extracted.rows[1][cell]).isNegative().isCloseTo(still + OFFSET, within(0.05f * still));
            assertThat(extracted.rows[1][cell - CELLS]).isNaN();
        }
    }

    @Test
    void cellsWithoutAnImageTakeOnlyTraces() {
        assertThatThrownBy(() -> new PixelFrames(cells(false)))
                .isInstanceOf(HttpRefusal.class)
                .hasMessageContaining("no mean image");
    }

    private Segmentation cells(boolean withImages) {
        List<Roi> rois = new ArrayList<>();
        FieldOfView field = FieldOfView.of(SIDE, SIDE);
        for (int plane = 0; plane < planes.size(); plane++) {
            field = withImages ? field.withMeanImage(plane, planes.get(plane).picture(Shift.NONE).values) : field;
            for (Roi roi : planes.get(plane).rois().asList()) {
                rois.add(Served.renumbered(roi, rois.size(), plane));
            }
        }
        return Segmentation.of(new Rois(rois), field);
    }

    private static void put(ByteBuffer bytes, float[] image, int offset) {
        for (float value : image) {
            bytes.putShort((short) (Math.round(value) + offset));
        }
    }
}
