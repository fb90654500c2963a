package org.activestim.workflow;

import com.google.gson.JsonObject;
import org.activestim.formats.npy.NpyData;
import org.activestim.formats.output.OutputFolder;
import org.activestim.linalg.Matrix;
import org.activestim.report.Numbers;
import org.activestim.report.Page;
import org.activestim.report.TruthSection;
import org.activestim.results.FitResult;
import org.activestim.results.analysis.ListAccuracy;
import org.activestim.simulate.Cortex;

/** What the fit of a simulated recording adds to its folder, its summary and its report. */
final class KnownTruth {
    private KnownTruth() {}

    /** {@code truth} is of all the cortex's cells, in the units of the fit. Returns a sentence or two for the user. */
    static String score(Fit fit, Cortex cortex, Matrix truth, Page report, OutputFolder out) {
        FitResult result = fit.result();
        int[] kept = result.rois().numbers();
        Matrix ofKept = truth.selectRows(kept).selectColumns(kept);
        NpyData.of(ofKept).save(out.file("truth.npy"));
        double error = result.connectivity().errorAgainst(ofKept);
        JsonObject figures = fit.estimation().figures;
        figures.addProperty("errorAgainstTruth", error);
        String outcome = "The fit lists " + Numbers.count(result.connections().size())
                + " connections; its error against the truth is " + Numbers.percent(error) + ".";
        if (!cortex.isSparse()) {
            TruthSection.addTo(report, result, ofKept);
            return outcome;
        }
        ListAccuracy list =
                new ListAccuracy(result.connections(), result.rois(), cortex.rois(), cortex::isConnected, truth);
        figures.addProperty("trueConnectionsFound", list.found());
        figures.addProperty("falseShareAgainstTruth", list.falseShare());
        String found = "Between cells at least " + Math.round(ListAccuracy.NEAR_MICRONS) + " microns apart, it finds "
                + Numbers.count(list.found()) + " of the " + Numbers.count(list.existing()) + " true connections, and "
                + Numbers.percent(list.falseShare()) + " of its list is false.";
        TruthSection.addTo(report, result, ofKept, found);
        return outcome + " " + found;
    }
}
