package org.activestim.benchmarks;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.activestim.estimate.Connectivity;
import org.activestim.fiji.figures.Figure;
import org.activestim.fiji.figures.OpenFit;
import org.activestim.fiji.figures.Scene;
import org.activestim.fiji.figures.View;
import org.activestim.fiji.figures.Zoom;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.results.FitResult;

/** The processor time to redraw the explorer's maps, matrix and distance plot. The argument is the number of cells. */
public final class ExplorerBenchmark {
    private static final int REPEATS = 9;

    private ExplorerBenchmark() {}

    public static void main(String[] arguments) {
        int cells = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 2000;
        Random random = new Random(1);
        Rois rois = new Rois(IntStream.range(0, cells)
                .mapToObj(cell -> Roi.at(cell, 0, 1024 * random.nextDouble(), 1024 * random.nextDouble()))
                .toList());
        Matrix effects = Matrix.of(
                cells, cells, (responder, stimulated) -> (stimulated % 10 == 0 ? 5 : 1) * random.nextGaussian());
        FitResult fit = FitResult.of(
                        new Connectivity(rois, effects, Matrix.of(cells, cells, (row, column) -> 1), new double[cells]))
                .field(FieldOfView.of(1024, 1024))
                .build();
        List<View> views = View.all();
        double start = millis();
        Scene scene = Scene.of(new OpenFit(fit, Path.of("")));
        draw(views, scene, Zoom.WHOLE);
        System.out.printf(
                Locale.ROOT,
                "%,d cells, %,d connections: first drawing %.0f ms%n",
                cells,
                fit.connections().size(),
                millis() - start);
        time("click", views, scene::withCell, turn -> Zoom.WHOLE);
        time("change of rate", views, turn -> scene.withRate(0.01 * (turn + 1)), turn -> Zoom.WHOLE);
        time("zoom", views, turn -> scene, turn -> Zoom.WHOLE.by(1.1 + 0.1 * turn, 0.5, 0.5));
    }

    private static void time(String action, List<View> views, IntFunction<Scene> scene, IntFunction<Zoom> zoom) {
        double[] times = Vectors.of(REPEATS, turn -> {
            double start = millis();
            draw(views, scene.apply(turn), zoom.apply(turn));
            return millis() - start;
        });
        System.out.printf(Locale.ROOT, "%s: median %.0f ms%n", action, Vectors.median(times));
    }

    private static void draw(List<View> views, Scene scene, Zoom zoom) {
        views.forEach(view -> view.show(scene, zoom, new Figure(460, 400, 1)));
    }

    private static double millis() {
        return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e6;
    }
}
