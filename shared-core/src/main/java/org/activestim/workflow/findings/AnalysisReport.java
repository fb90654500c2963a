package org.activestim.workflow.findings;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.activestim.figure.XyPlot;
import org.activestim.formats.output.OutputFolder;
import org.activestim.formats.text.CsvWriter;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.report.Chart;
import org.activestim.report.Numbers;
import org.activestim.report.Page;
import org.activestim.report.Section;
import org.activestim.report.Table;
import org.activestim.results.analysis.ChanceCounts;
import org.activestim.results.analysis.Dependence;
import org.activestim.results.analysis.IntervalEstimate;
import org.activestim.results.analysis.PairSample;

/** Each analysis as a section with one plain sentence and its figures, and each figure's table as a file. */
final class AnalysisReport {
    private static final int SHOWN_HUBS = 8;
    private static final String UNTESTABLE = "This cannot be tested: too few cells differ in it, or it follows from"
            + " distance and the two cells alone.";

    final List<String> sentences = new ArrayList<>();

    private final Page page;
    private final OutputFolder out;
    private final PairSample pairs;
    private final List<Object[]> tests = new ArrayList<>();

    AnalysisReport(Page page, OutputFolder out, PairSample pairs) {
        this.page = page;
        this.out = out;
        this.pairs = pairs;
    }

    private Section begin(String heading, String sentence) {
        String title = Character.toUpperCase(heading.charAt(0)) + heading.substring(1);
        sentences.add(title + ": " + sentence);
        return page.section(title).text(sentence);
    }

    private void record(String analysis, String quantity, IntervalEstimate estimate) {
        tests.add(new Object[] {analysis, quantity, estimate.value, estimate.low, estimate.high, estimate.pValue});
    }

    void addDistance(Dependence found, String unit) {
        add("Distance", "distance.csv", found, "Distance (" + unit + ")", "a doubling of distance", "");
    }

    /** {@code axis} names the similarity, and reads well in lower case. */
    void addSimilarity(String heading, String file, Dependence found, String axis) {
        add(
                heading,
                file,
                found,
                axis,
                "a standard deviation of " + Character.toLowerCase(axis.charAt(0)) + axis.substring(1),
                pairs.knowsDistances
                        ? "Distance, sender and responder are allowed for. "
                        : "Sender and responder are allowed for. ");
    }

    private void add(String heading, String file, Dependence found, String axis, String step, String controls) {
        record(heading, "share clear, for " + step, found.share);
        record(heading, "mean effect, for " + step, found.effect);
        if (Double.isNaN(found.pValue)) {
            begin(heading, UNTESTABLE);
            return;
        }
        Section section = begin(
                heading,
                (found.pValue < IntervalEstimate.LEVEL ? "Connections depend on it (" : "No dependence shows (")
                        + pWords(found.pValue) + "): " + step + " changes the share of clear effects by "
                        + words(found.share, 100, " percentage points") + ", and the mean effect by "
                        + words(found.effect, 1, "") + ".");
        Matrix bins = found.bins;
        String caption = controls + "The band is the 95% interval. From " + file + ".";
        Matrix percent = bins.copy().scale(100);
        section.show(
                new Chart("How often an effect is clear", axis, "Pairs with a clear effect (%)")
                        .band("", bins.column(0), percent.column(2), percent.column(3))
                        .caption(caption),
                new Chart("The mean effect", axis, "Mean effect")
                        .band("", bins.column(0), bins.column(4), bins.column(5))
                        .caption(caption));
        section.saveCharts(out, file.replace(".csv", "-share"), file.replace(".csv", "-effect"));
        try (CsvWriter csv = new CsvWriter(
                out.file(file), axis, "pairs", "share_clear", "share_half_95", "mean_effect", "effect_half_95")) {
            for (int bin = 0; bin < bins.rows(); bin++) {
                csv.row(Arrays.stream(bins.row(bin)).boxed().toArray());
            }
        }
    }

    void addNote(String heading, String why) {
        page.section(heading).text(why);
    }

    void addHubs(ChanceCounts counts) {
        IntervalEstimate hubs = counts.hubs;
        record("Hubs", "variance of responders per sender over chance", hubs);
        if (!hubs.isKnown()) {
            begin("Hubs", "Too few senders have clear effects to tell.");
            return;
        }
        int[] senders = Arrays.stream(pairs.senders).distinct().sorted().toArray();
        double[] expected = Vectors.of(senders.length, at -> counts.expectedResponders[senders[at]]);
        double[] seen = Vectors.of(senders.length, at -> counts.responders[senders[at]]);

        Section section = begin(
                        "Hubs",
                        (hubs.pValue < IntervalEstimate.LEVEL
                                        ? "Some senders reach more cells than chance allows ("
                                        : "No hubs show (")
                                + pWords(hubs.pValue) + "): the number of responders varies "
                                + words(hubs, 1, " times as much as by chance") + ".")
                .show(
                        new Chart("Responders of each sender", "Expected", "With a clear effect")
                                .points("", expected, seen)
                                .equality("chance", expected)
                                .caption(
                                        "Expected from where the sender lies, how often it fires and how well it was measured."
                                                + " From hubs.csv."),
                        busiest(senders, seen, expected));
        section.saveCharts(out, "hubs");
        try (CsvWriter csv = new CsvWriter(out.file("hubs.csv"), "stimulated_roi", "responders", "expected")) {
            for (int at = 0; at < senders.length; at++) {
                csv.row(pairs.rois.layout().targetNumber(senders[at]), (int) seen[at], expected[at]);
            }
        }
    }

    private Table busiest(int[] senders, double[] seen, double[] expected) {
        Table table = new Table("Furthest above chance", "Stimulated", "Responders", "Expected");
        IntStream.of(Indices.ascending(senders.length, at -> expected[at] - seen[at]))
                .limit(SHOWN_HUBS)
                .forEachOrdered(at -> table.row(
                        pairs.rois.name(senders[at]), Numbers.count((long) seen[at]), Numbers.within(expected[at], 1)));
        return table;
    }

    void addMutual(ChanceCounts counts, double unitsPerPixel, String unit) {
        IntervalEstimate mutual = counts.mutual;
        record("Mutual pairs", "two-way pairs over chance", mutual);
        if (!mutual.isKnown()) {
            begin("Mutual pairs", "Too few cells both send and receive clear effects to tell.");
            return;
        }
        Section section = begin(
                "Mutual pairs",
                (mutual.pValue >= IntervalEstimate.LEVEL
                                ? "Two-way pairs do not differ from chance ("
                                : "Two-way pairs are " + (mutual.value > 1 ? "commoner" : "rarer") + " than chance (")
                        + pWords(mutual.pValue) + "): there are "
                        + Numbers.count(Math.round(Vectors.sum(counts.twoWay))) + ", which is "
                        + words(mutual, 1, " times the number expected") + ".");
        if (!pairs.knowsDistances) {
            return;
        }
        int[] bands = IntStream.range(0, pairs.size()).map(pairs::band).toArray();
        double[] sizes = PairSample.sums(bands, PairSample.BANDS, Vectors.filled(bands.length, 1));
        double[] sums = PairSample.sums(bands, PairSample.BANDS, pairs.distancesPixels);
        double[] middles = Vectors.of(sizes.length, band -> unitsPerPixel * sums[band] / sizes[band]);
        String axis = "Distance (" + unit + ")";
        section.show(new Chart("Two-way pairs by distance", axis, "Pairs")
                .line("seen", middles, counts.twoWay)
                .reference("chance", middles, counts.expectedTwoWay)
                .caption(
                        "Chance allows for distance, and for how much each cell sends and receives. From mutual.csv."));
        section.saveCharts(out, "mutual");
        try (CsvWriter csv = new CsvWriter(out.file("mutual.csv"), axis, "two_way_pairs", "expected")) {
            for (int band = 0; band < sizes.length; band++) {
                csv.row(middles[band], (int) counts.twoWay[band], counts.expectedTwoWay[band]);
            }
        }
    }

    /** Each contrast is named like "sent by red". */
    void addKinds(String heading, String file, List<String> names, List<IntervalEstimate> contrasts) {
        Table table = new Table(
                "Mean effect of these pairs, less that of the others",
                "Pairs",
                "Difference",
                "95% interval",
                "By itself");
        long tested = contrasts.stream().filter(IntervalEstimate::isKnown).count();
        List<String> differing = new ArrayList<>();
        for (int at = 0; at < names.size(); at++) {
            IntervalEstimate contrast = contrasts.get(at);
            record(heading, "mean effect " + names.get(at) + ", less the rest", contrast);
            if (contrast.isKnown()) {
                table.row(
                        names.get(at),
                        Numbers.within(contrast.value, (contrast.high - contrast.low) / 2),
                        interval(contrast, 1),
                        pWords(contrast.pValue));
            } else {
                table.row(names.get(at), "too few cells", "", "");
            }
            if (contrast.pValue * tested < IntervalEstimate.LEVEL) {
                differing.add((contrast.value > 0 ? "higher " : "lower ") + names.get(at));
            }
        }
        String sentence = tested == 0
                ? UNTESTABLE
                : (differing.isEmpty()
                                ? "No difference shows"
                                : "The mean effect is " + String.join(", and ", differing))
                        + ", at 5% for the " + tested + " comparisons together.";
        Section section = begin(heading, sentence);
        if (tested == 0) {
            return;
        }
        XyPlot forest = new XyPlot("Mean effect, less that of the other pairs", "")
                .forest(
                        names,
                        contrasts.stream()
                                .mapToDouble(contrast -> contrast.value)
                                .toArray(),
                        contrasts.stream().mapToDouble(contrast -> contrast.low).toArray(),
                        contrasts.stream()
                                .mapToDouble(contrast -> contrast.high)
                                .toArray());
        section.show(
                        new Chart("Effects by " + heading.toLowerCase(Locale.ROOT), forest)
                                .caption(
                                        (pairs.knowsDistances ? "Distance and the other cell are" : "The other cell is")
                                                + " allowed for. Bars are 95% intervals, each by itself. From " + file
                                                + "."),
                        table)
                .saveCharts(out, file.replace(".csv", ""));
        try (CsvWriter csv = new CsvWriter(out.file(file), "pairs", "difference", "low_95", "high_95", "p_value")) {
            for (int at = 0; at < names.size(); at++) {
                IntervalEstimate contrast = contrasts.get(at);
                csv.row(names.get(at), contrast.value, contrast.low, contrast.high, contrast.pValue);
            }
        }
    }

    void writeTests() {
        try (CsvWriter csv = new CsvWriter(
                out.file(Analyse.TESTS), "analysis", "quantity", "estimate", "low_95", "high_95", "p_value")) {
            tests.forEach(csv::row);
        }
    }

    /** Such as "1.2 (95% interval 0.9 to 1.6)", with each number multiplied by {@code scale}. */
    private static String words(IntervalEstimate estimate, double scale, String unit) {
        double reach = scale * (estimate.high - estimate.low) / 2;
        return Numbers.within(scale * estimate.value, reach) + unit + " (95% interval " + interval(estimate, scale)
                + ")";
    }

    private static String interval(IntervalEstimate estimate, double scale) {
        double reach = scale * (estimate.high - estimate.low) / 2;
        return Numbers.within(scale * estimate.low, reach) + " to " + Numbers.within(scale * estimate.high, reach);
    }

    private static String pWords(double p) {
        return p < 1e-4 ? "p < 0.0001" : String.format(Locale.ROOT, "p = %.2g", p);
    }
}
