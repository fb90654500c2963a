package org.activestim.report;

/** Something that a {@link Section} shows: a chart, a heat map, a field of view or a table. */
public abstract class Figure {
    Figure() {}

    /** An HTML fragment in which all of the caller's text is escaped, laid out for its share of a row. */
    abstract String html(int figuresInRow);
}
