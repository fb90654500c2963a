package org.activestim.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.activestim.figure.Drawing;
import org.activestim.formats.output.OutputFolder;
import org.activestim.formats.text.TextFile;
import org.activestim.task.Internal;

/** A heading with paragraphs and rows of figures, in the order given. */
public final class Section {
    private final String heading;
    private final List<Map<String, Object>> blocks = new ArrayList<>();
    private final List<Chart> charts = new ArrayList<>();

    Section(String heading) {
        this.heading = heading;
    }

    public Section text(String paragraph) {
        blocks.add(Templates.values("paragraph", paragraph, "figures", ""));
        return this;
    }

    /** Finished figures side by side; they wrap where the window is narrow. */
    public Section show(Figure... figures) {
        Arrays.stream(figures)
                .filter(Chart.class::isInstance)
                .map(Chart.class::cast)
                .forEach(charts::add);
        String html = Arrays.stream(figures)
                .map(figure -> figure.html(figures.length))
                .collect(Collectors.joining("\n"));
        blocks.add(Templates.values("paragraph", "", "figures", html));
        return this;
    }

    /** Writes the charts shown so far, in order, as the SVG files of these names. */
    @Internal
    public void saveCharts(OutputFolder out, String... names) {
        for (int chart = 0; chart < names.length; chart++) {
            TextFile.write(out.file(names[chart] + ".svg"), charts.get(chart).svg());
        }
    }

    void handChartsTo(BiConsumer<String, Drawing> window) {
        charts.forEach(chart ->
                chart.handTo((title, plot) -> window.accept(heading + ": " + title.toLowerCase(Locale.ROOT), plot)));
    }

    Map<String, Object> values() {
        return Templates.values("heading", heading, "blocks", blocks);
    }
}
