package org.activestim.workflow.compare;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.activestim.formats.output.OutputFolder;
import org.activestim.report.ComparisonSection;
import org.activestim.report.Numbers;
import org.activestim.results.Connections;
import org.activestim.results.analysis.ListAccuracy;
import org.activestim.simulate.Circuit;
import org.activestim.simulate.Comparison;
import org.activestim.simulate.Contender;
import org.activestim.simulate.Cortex;
import org.activestim.simulate.LearningCurve;
import org.activestim.simulate.Trouble;
import org.activestim.task.Internal;
import org.activestim.task.Progress;

/** Runs each policy on one simulator and writes the learning curves. */
public final class Compare {
    /** The name of the page in the results folder. */
    public static final String REPORT = "comparison.html";

    private static final String FITTED_TRUTH = "The simulator's truth is a fit: it lacks whatever that fit missed, and"
            + " its noise is independent from cell to cell. A real experiment is likely to need more trials.";

    private Compare() {}

    /** Returns one curve for each policy, in the order given. */
    public static List<LearningCurve> run(
            CompareSettings settings, Path outFolder, boolean overwrite, Progress progress) {
        try (OutputFolder out = OutputFolder.open(outFolder, overwrite, ComparisonFiles.CURVES, REPORT)) {
            List<String> warnings = new ArrayList<>();
            Circuit circuit;
            Set<Trouble> troubles = Collections.emptySet();
            if (settings.savedSimulator == null) {
                circuit = settings.family.generate(settings.neurons, settings.modes, new Random(settings.seed));
                circuit = settings.noiseSd == null ? circuit : circuit.withNoiseSd(settings.noiseSd);
                troubles = settings.family.troubles();
            } else {
                out.protect(settings.savedSimulator);
                circuit = SavedSimulator.open(settings.savedSimulator, settings.noiseSd, progress);
                warnings.add(FITTED_TRUTH);
            }
            Cortex cortex = Cortex.of(circuit, troubles, settings.seed);
            Comparison comparison = Comparison.on(
                    cortex, settings.limits, settings.count, settings.repeats, settings.rank, settings.seed);
            warnings.forEach(progress::warn);
            List<LearningCurve> curves = new ArrayList<>();
            for (Contender contender : settings.contenders) {
                curves.add(curveOf(contender, comparison, part(curves.size(), settings.contenders.size(), progress)));
            }
            ComparisonFiles.write(settings, cortex, curves, warnings, out);
            out.commit(progress);
            return curves;
        }
    }

    /** On sparse wiring, the curve also scores the last list of connections, if the estimator gives one. */
    @Internal
    public static LearningCurve curveOf(Contender contender, Comparison comparison, Progress progress) {
        Cortex cortex = comparison.cortex();
        List<ListAccuracy> lists = new ArrayList<>();
        LearningCurve curve = comparison.run(contender, progress, last -> {
            if (last.uncertainty().isPresent() && cortex.isSparse()) {
                lists.add(ListAccuracy.of(Connections.find(last, Connections.USUAL_RATE, 0), cortex));
            }
        });
        return curve.withList(
                lists.stream().mapToInt(ListAccuracy::found).average().orElse(Double.NaN),
                lists.stream().mapToDouble(ListAccuracy::falseShare).average().orElse(Double.NaN));
    }

    /** One sentence for each curve: its last error and list, and what the first curve saves against it. */
    public static List<String> describe(List<LearningCurve> curves) {
        List<String> lines = new ArrayList<>();
        LearningCurve first = curves.get(0);
        for (LearningCurve curve : curves) {
            int last = curve.trialCounts().length - 1;
            String saving = first.savingOver(curve)
                    .filter(found -> curve != first)
                    .map(found ->
                            "; it needs " + ComparisonSection.withError(found.factor(), found.factorStandardError())
                                    + " times the trials of " + first.name())
                    .orElse("");
            String list = Double.isNaN(curve.connectionsFound())
                    ? ""
                    : ", with " + Numbers.count(Math.round(curve.connectionsFound())) + " connections found and "
                            + Numbers.percent(curve.falseShare()) + " of the list false";
            lines.add((curve.name() + ": error "
                            + ComparisonSection.withError(curve.meanErrors()[last], curve.standardErrors()[last])
                            + " after " + Numbers.count((long) curve.trialCounts()[last]) + " trials" + list + saving
                            + ".")
                    .replace("±", "+/-")); // consoles differ in their code page
        }
        return lines;
    }

    private static Progress part(int index, int parts, Progress whole) {
        return Progress.of((activity, done) -> whole.step(activity, (index + done) / parts), whole::warn);
    }
}
