package org.activestim.fiji.figures;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assumptions.assumeThatCode;

import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import javax.swing.JLabel;
import org.activestim.estimate.Connectivity;
import org.activestim.linalg.Matrix;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.recording.Verdict;
import org.activestim.report.Palette;
import org.activestim.results.FitResult;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** ROI 10 surely excites 20 and suppresses 30; its equal effect on 40 is uncertain. Nothing else is connected. */
class ViewsTest {
    private static final Rois CORNERS = new Rois(List.of(
            Roi.at(10, 0, 24.5, 24.5),
            Roi.at(20, 0, 74.5, 24.5),
            Roi.at(30, 0, 24.5, 74.5),
            Roi.at(40, 0, 74.5, 74.5)));
    private static final Matrix EFFECTS =
            new Matrix(4, 4, new double[] {9, 0, 0, 0, 1, 9, 0, 0, -1, 0, 9, 0, 1, 0, 0, 9});
    private static final Matrix DEVIATIONS = Matrix.of(4, 4, (responder, stimulated) -> responder == 3 ? 0.45 : 0.1);

    @TempDir
    Path folder;

    @BeforeAll
    static void needFonts() {
        assumeThatCode(() -> new JLabel("text").getPreferredSize()).doesNotThrowAnyException();
    }

    private Scene scene(Rois rois, Matrix deviations) {
        FitResult fit = FitResult.of(new Connectivity(rois, EFFECTS, deviations, new double[4]))
                .field(FieldOfView.of(100, 100))
                .build();
        return Scene.of(new OpenFit(fit, folder));
    }

    private static Figure draw(View view, Scene scene, Zoom zoom) {
        Figure figure = new Figure(400, 400, 1);
        view.show(scene, zoom, figure);
        return figure;
    }

    private static Point2D point(Figure figure, double across, double down) {
        Rectangle2D frame = figure.frame();
        return new Point2D.Double(frame.getX() + across * frame.getWidth(), frame.getY() + down * frame.getHeight());
    }

    private static int colour(Figure figure, double across, double down) {
        Point2D at = point(figure, across, down);
        return figure.image().getRGB((int) at.getX(), (int) at.getY()) & 0xffffff;
    }

    @Test
    void theMapColoursBySignAndFadesWhatTheRateDoesNotPass() {
        Scene scene = scene(CORNERS, DEVIATIONS);
        Figure strict = draw(PartnerMap.ofResponders(), scene, Zoom.WHOLE);
        assertThat(colour(strict, 0.75, 0.25)).isEqualTo(Palette.diverging(1));
        assertThat(colour(strict, 0.25, 0.75)).isEqualTo(Palette.diverging(-1));
        assertThat(colour(strict, 0.75, 0.75) & 0xff).as("pale").isGreaterThan(160);
        assertThat(colour(draw(PartnerMap.ofResponders(), scene.withRate(0.2), Zoom.WHOLE), 0.75, 0.75))
                .isEqualTo(Palette.diverging(1));
        assertThat(colour(draw(PartnerMap.ofSenders(), scene.withCell(2), Zoom.WHOLE), 0.25, 0.25))
                .isEqualTo(Palette.diverging(-1));
    }

    @Test
    void theMatrixHasAColumnForEachStimulatedCellAtAnyZoom() {
        Scene scene = scene(CORNERS, DEVIATIONS);
        View matrix = new MatrixView();
        Figure whole = draw(matrix, scene, Zoom.WHOLE);
        assertThat(colour(whole, 0.125, 0.65)).isEqualTo(Palette.diverging(-1));
        assertThat(colour(whole, 0.625, 0.125)).isEqualTo(Palette.diverging(0));

        Figure corner = draw(matrix, scene, Zoom.WHOLE.by(2, 0, 1));
        Spot spot = corner.spotAt(point(corner, 0.25, 0.3)).orElseThrow();
        assertThat(colour(corner, 0.25, 0.3)).isEqualTo(Palette.diverging(-1));
        assertThat(spot.description()).startsWith("ROI 10 \u2192 ROI 30: effect -1 (95%: -1.2 to -0.804)");
        assertThat(spot.select(scene, false).responder()).isEqualTo(2);
    }

    @Test
    void onlyRecordedCellsAreRowsAndOnlyTargetsAreColumns() throws IOException {
        Rois rois = CORNERS.withTargets(new int[] {-1, 20});
        Matrix effects = rois.layout().padded(new Matrix(4, 2, new double[] {1, 0, 0, 9, -1, 0, 0, 1}), 0);
        FitResult fit = FitResult.of(
                        new Connectivity(rois, effects, Matrix.of(5, 5, (row, column) -> 0.1), new double[5]))
                .build();
        Scene scene = Scene.of(new OpenFit(fit, folder));
        Figure matrix = draw(new MatrixView(), scene, Zoom.WHOLE);
        assertThat(colour(matrix, 0.25, 0.65)).isEqualTo(Palette.diverging(-1));
        assertThat(matrix.spotAt(point(matrix, 0.25, 0.65)).orElseThrow().description())
                .startsWith("target 0 \u2192 ROI 30");
        assertThat(Export.write(scene, Export.ALL, folder, false, Progress.SILENT))
                .contains("drives-target-0.png", "distance.png");
        assertThat(Files.readAllLines(folder.resolve("matrix.csv")))
                .hasSize(5)
                .startsWith("responder_roi,stimulated_target_0,stimulated_20", "10,1,0");
        Export.write(scene.withCell(3), "drivenby", folder, true, Progress.SILENT);
        assertThat(Files.readAllLines(folder.resolve("drivenby-40.csv"))).hasSize(3);
    }

    @Test
    void exportsOfDifferentCellsLiveSideBySide() throws IOException {
        Scene scene = scene(CORNERS, DEVIATIONS);
        Export.write(scene, Export.ALL, folder, false, Progress.SILENT);
        assertThatThrownBy(() -> Export.write(scene, "matrix", folder, false, Progress.SILENT))
                .hasMessageContaining("overwrite");
        Export.write(scene.withCell(1), Export.ALL, folder, true, Progress.SILENT);

        assertThat(folder.resolve("drives-20.png")).isNotEmptyFile();
        assertThat(Files.readAllLines(folder.resolve("drives-10.csv")))
                .contains("10,30,-1,-1.195996,-0.8040036,yes,50,no")
                .anyMatch(row -> row.matches("10,40,1,.*,no,70.71068,no"));
        assertThat(Files.readAllLines(folder.resolve("matrix.csv"))).contains("30,-1,0,9,0");
    }

    @Test
    void aBareFitExportsWhatItHasAndExplainsTheRest() throws IOException {
        Scene bare = scene(Rois.numbered(4), null);
        assertThat(Export.write(bare, Export.ALL, folder, false, Progress.SILENT))
                .hasSize(9)
                .contains("matrix.png");
        assertThat(folder.resolve("matrix.svg")).content().contains(">Stimulated ROI</text>");
        assertThatThrownBy(() -> Export.write(bare, "distance", folder, true, Progress.SILENT))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("no cell positions");
    }

    @Test
    void noiseAndRejectedFitsAreNotScaledUpToLookConnected() {
        Connectivity good = new Connectivity(CORNERS, EFFECTS, DEVIATIONS, new double[4]);
        assertThat(ColourScale.limitFor(FitResult.of(good).build())).isCloseTo(1, within(1e-9));
        FitResult rejected = FitResult.of(good)
                .verdict(list -> Optional.of(new Verdict(Verdict.Level.REJECT, "No.", "Stop.")))
                .build();
        assertThat(ColourScale.limitFor(rejected)).isCloseTo(4, within(1e-9));
        Connectivity noise = new Connectivity(CORNERS, EFFECTS.copy().scale(0.1), DEVIATIONS, new double[4]);
        assertThat(ColourScale.limitFor(FitResult.of(noise).build())).isCloseTo(0.6, within(1e-9));
    }
}
