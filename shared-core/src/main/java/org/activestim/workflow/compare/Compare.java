package org.activestim.workflow.compare;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.activestim.formats.output.OutputFolder;
import org.activestim.report.ComparisonSection;
import org.activestim.report.Numbers;
import org.activestim.simulate.Circuit;
import org.activestim.simulate.Comparison;
import org.activestim.simulate.Contender;
import org.activestim.simulate.LearningCurve;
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
            if (settings.savedSimulator == null) {
                circuit = settings.family.generate(settings.neurons, settings.modes, new Random(settings.seed));
                circuit = settings.noiseSd == null ? circuit : circuit.withNoiseSd(settings.noiseSd);
            } else {
                out.protect(settings.savedSimulator);
                circuit = SavedSimulator.open(settings.savedSimulator, settings.noiseSd, progress);
                warnings.add(FITTED_TRUTH);
            }
            Comparison comparison = new Comparison(
                    circuit, settings.limits, settings.count, settings.repeats, settings.rank, settings.seed);
            warnings.forEach(progress::warn);
            List<LearningCurve> curves = new ArrayList<>();
            for (Contender contender : settings.contenders) {
                curves.add(comparison.run(contender, part(curves.size(), settings.contenders.size(), progress)));
            }
            ComparisonFiles.write(settings, circuit, curves, warnings, out);
            out.commit(progress);
            return curves;
        }
    }

    /** One sentence for each curve: its last error, and what the first curve saves against it. */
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
            lines.add((curve.name() + ": error "
                            + ComparisonSection.withError(curve.meanErrors()[last], curve.standardErrors()[last])
                            + " after " + Numbers.count((long) curve.trialCounts()[last]) + " trials" + saving + ".")
                    .replace("±", "+/-")); // consoles differ in their code page
        }
        return lines;
    }

    private static Progress part(int index, int parts, Progress whole) {
        return new Progress() {
            @Override
            public void step(String activity, double fractionDone) {
                whole.step(activity, (index + fractionDone) / parts);
            }

            @Override
            public void warn(String plainWords) {
                whole.warn(plainWords);
            }
        };
    }
}
