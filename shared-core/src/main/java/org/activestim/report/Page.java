package org.activestim.report;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.activestim.figure.Drawing;
import org.activestim.recording.Verdict;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/** One self-contained HTML page: a title, headline figures, warnings, then sections. All text is plain text. */
public final class Page {
    private final String title;
    private final String subtitle;
    private final List<Map<String, Object>> headlines = new ArrayList<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private final List<Section> sections = new ArrayList<>();

    private @Nullable Verdict verdict;

    public Page(String title, String subtitle) {
        this.title = title;
        this.subtitle = subtitle;
    }

    /** A large figure at the top, such as "663" over "cells". */
    public Page headline(String value, String label) {
        headlines.add(Templates.values("value", value, "label", label));
        return this;
    }

    /** Shown first of all, under the title. */
    public Page verdict(Verdict ofFit) {
        verdict = ofFit;
        return this;
    }

    /** Shown together, above the first section. */
    public Page warnings(Collection<String> plainWords) {
        warnings.addAll(plainWords);
        return this;
    }

    /** Appends a section and returns it for filling. */
    public Section section(String heading) {
        Section section = new Section(heading);
        sections.add(section);
        return section;
    }

    /** Each chart so far, under its section's heading and its title. */
    @Internal
    public void handChartsTo(BiConsumer<String, Drawing> window) {
        sections.forEach(section -> section.handChartsTo(window));
    }

    /** The whole page, to be stored as UTF-8. */
    public String html() {
        return html("save.js", false);
    }

    /** The same for a page that is served, and keeps fetching itself. */
    String liveHtml() {
        return html("live.js", true);
    }

    private String html(String script, boolean live) {
        return Templates.fill(
                "page",
                Templates.values(
                        "title",
                        title,
                        "subtitle",
                        subtitle,
                        "verdicts",
                        verdict == null
                                ? Collections.emptyList()
                                : Collections.singletonList(Templates.values(
                                        "level",
                                        verdict.level().word(),
                                        "reason",
                                        verdict.reason(),
                                        "nextStep",
                                        verdict.nextStep())),
                        "headlines",
                        headlines,
                        "hasWarnings",
                        !warnings.isEmpty(),
                        "warnings",
                        warnings,
                        "sections",
                        sections.stream().map(Section::values).collect(Collectors.toList()),
                        "style",
                        Templates.resource("page.css"),
                        "script",
                        Templates.resource(script),
                        "live",
                        live));
    }
}
