package org.activestim.results.files;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.activestim.estimate.Connectivity;
import org.activestim.estimate.bayes.ResponseModel;
import org.activestim.formats.npy.NpyData;
import org.activestim.formats.npy.Npz;
import org.activestim.formats.npy.NpzWriter;
import org.activestim.linalg.Matrix;
import org.activestim.task.Internal;

/** {@code predictor.npz}: what {@code predict} needs of a fit besides its effects and offsets. Rows are units, from 0. */
@Internal
public final class ResponseModelFile {
    private static final int KNOTS = 5;

    private ResponseModelFile() {}

    public static void write(Path file, ResponseModel model) {
        try (NpzWriter archive = new NpzWriter(file)) {
            archive.put("light", NpyData.of(model.light));
            archive.put("power_curve", NpyData.of(model.powerCurve));
            archive.put("stray_light", NpyData.of(model.strayLight));
            archive.put("bend_inputs", NpyData.of(model.bendInputs));
            archive.put("bend_values", NpyData.of(model.bendValues));
        }
    }

    public static ResponseModel read(Path file, Connectivity connectivity) {
        try (Npz archive = Npz.open(file)) {
            int units = connectivity.rois().size();
            double[] light = archive.array("light").vector();
            Matrix power = archive.array("power_curve").matrix();
            Matrix stray = archive.array("stray_light").matrix();
            Matrix inputs = archive.array("bend_inputs").matrix();
            Matrix values = archive.array("bend_values").matrix();
            if (light.length != units
                    || power.rows() != 2
                    || power.columns() < 2
                    || stray.columns() != 4
                    || !DoubleStream.concat(Arrays.stream(stray.column(0)), Arrays.stream(stray.column(1)))
                            .allMatch(unit -> unit >= 0 && unit < units)
                    || Stream.of(inputs, values).anyMatch(table -> table.rows() != units || table.columns() != KNOTS)) {
                throw FieldFile.mismatch(file);
            }
            return new ResponseModel(connectivity, light, power, stray, inputs, values);
        }
    }
}
