package org.activestim.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Rows of text under a header. */
public final class Table extends Figure {
    private final String title;
    private final List<String> header;
    private final List<Map<String, Object>> rows = new ArrayList<>();

    /** An empty title or header is left out. */
    public Table(String title, String... header) {
        this.title = title;
        this.header = Arrays.asList(header.clone());
    }

    /** Two columns: each key and its value, in the map's order. */
    public static Table of(String title, Map<String, ?> entries) {
        Table table = new Table(title);
        entries.forEach((key, value) -> table.row(key, String.valueOf(value)));
        return table;
    }

    public Table row(String... cells) {
        rows.add(Templates.values("cells", Arrays.asList(cells.clone())));
        return this;
    }

    @Override
    String html(int figuresInRow) {
        return Templates.fill(
                "table",
                Templates.values("title", title, "hasHeader", !header.isEmpty(), "header", header, "rows", rows));
    }
}
