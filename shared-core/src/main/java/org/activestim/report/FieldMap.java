package org.activestim.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.activestim.linalg.Vectors;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;

/** The cells where they lie, over the mean image, each coloured by a value; weak ones fade. Planes are overlaid. */
public final class FieldMap extends Figure {
    private static final int MOST_SAMPLES = 10_000;

    private final String title;
    private final Rois rois;
    private final FieldOfView field;
    private final double[] values;
    private final double limit;
    private final List<Integer> labelled = new ArrayList<>();
    private String caption = "";
    private String unit = "";

    /** One value for each cell, coloured up to {@code limit} either side of zero; NaN leaves a cell hollow. */
    public FieldMap(String title, Rois rois, FieldOfView field, double[] values, double limit) {
        this.title = title;
        this.rois = rois;
        this.field = field;
        this.values = values.clone();
        this.limit = limit > 0 ? limit : 1;
    }

    public FieldMap caption(String text) {
        caption = text;
        return this;
    }

    /** The colour bar's label. */
    public FieldMap unit(String text) {
        unit = text;
        return this;
    }

    /** Rings these cells and writes their ROI numbers beside them. */
    public FieldMap label(int... cells) {
        Arrays.stream(cells).filter(cell -> rois.get(cell).hasPosition()).forEach(labelled::add);
        return this;
    }

    @Override
    String html() {
        List<Roi> placed = rois.asList().stream().filter(Roi::hasPosition).collect(Collectors.toList());
        double width = field.hasSize()
                ? field.widthPixels()
                : 10 + placed.stream().mapToDouble(Roi::centreXPixels).max().orElse(0);
        double height = field.hasSize()
                ? field.heightPixels()
                : 10 + placed.stream().mapToDouble(Roi::centreYPixels).max().orElse(0);
        double size = Math.max(width, height);
        double area =
                Vectors.median(placed.stream().mapToDouble(Roi::pixelCount).toArray());
        double radius = Math.max(Math.sqrt(area / Math.PI), size * Math.min(0.015, 0.25 / Math.sqrt(placed.size())));
        List<Map<String, Object>> cells = new ArrayList<>();
        for (int cell = 0; cell < rois.size(); cell++) {
            if (rois.get(cell).hasPosition()) {
                cells.add(mark(cell, width, radius));
            }
        }
        boolean signed = Arrays.stream(values).anyMatch(value -> value < 0);
        double unitsPerPixel = field.micronsPerPixel().orElse(1);
        double bar = roundLength(size * unitsPerPixel / 5);
        return Templates.fill(
                "field",
                Templates.values(
                        "title", title,
                        "caption", caption,
                        "unit", unit,
                        "width", text(width),
                        "height", text(height),
                        "fullHeight", text(height + 0.055 * size),
                        "png", background().orElse(""),
                        "radius", text(radius),
                        "ringRadius", text(radius + 0.007 * size),
                        "line", text(0.002 * size),
                        "ringLine", text(0.004 * size),
                        "halo", text(0.008 * size),
                        "font", text(0.028 * size),
                        "cells", cells,
                        "labels",
                                labelled.stream()
                                        .map(cell -> mark(cell, width, radius + 0.015 * size))
                                        .collect(Collectors.toList()),
                        "barY", text(height + 0.03 * size),
                        "barEnd", text(bar / unitsPerPixel),
                        "barTextX", text(bar / unitsPerPixel + 0.015 * size),
                        "barText", Numbers.brief(bar) + (field.micronsPerPixel().isPresent() ? " \u00b5m" : " pixels"),
                        "low", signed ? "\u2212" + Numbers.brief(limit) : "0",
                        "high", (signed ? "+" : "") + Numbers.brief(limit),
                        "gradient", Palette.gradient(signed)));
    }

    private Map<String, Object> mark(int cell, double width, double textOffset) {
        Roi roi = rois.get(cell);
        double x = roi.centreXPixels() + 0.5;
        boolean nearEdge = x > 0.85 * width;
        return Templates.values(
                "x", text(x),
                "y", text(roi.centreYPixels() + 0.5),
                "textX", text(nearEdge ? x - textOffset : x + textOffset),
                "anchor", nearEdge ? "end" : "start",
                "fill", Double.isNaN(values[cell]) ? "none" : Palette.css(Palette.diverging(values[cell] / limit)),
                "opacity", text(Double.isNaN(values[cell]) ? 1 : Math.min(1, 0.3 + 2 * Math.abs(values[cell]) / limit)),
                "number", Integer.toString(roi.number()),
                "value", Numbers.brief(values[cell]));
    }

    /** The planes' brightest pixels, in muted greys so that the colours stand out. */
    private Optional<String> background() {
        float[] image = null;
        for (int plane : rois.asList().stream().mapToInt(Roi::plane).distinct().toArray()) {
            float[] next = field.meanImage(plane).orElse(null);
            for (int pixel = 0; next != null && image != null && pixel < next.length; pixel++) {
                next[pixel] = Math.max(next[pixel], image[pixel]);
            }
            image = next == null ? image : next;
        }
        if (image == null || image.length == 0) {
            return Optional.empty();
        }
        float[] pixels = image;
        int step = pixels.length / MOST_SAMPLES | 1;
        double[] sorted = Vectors.of(pixels.length / step, sample -> pixels[sample * step]);
        Arrays.sort(sorted);
        double dark = sorted[sorted.length / 100];
        double bright = sorted[(int) (0.995 * (sorted.length - 1))];
        byte[] indices = new byte[pixels.length];
        for (int pixel = 0; pixel < pixels.length; pixel++) {
            indices[pixel] = (byte) (63 * Math.max(0, Math.min(1, (pixels[pixel] - dark) / (bright - dark))));
        }
        int[] greys = new int[256];
        Arrays.setAll(greys, level -> 0x010101 * Math.min(255, 30 + 2 * level));
        return Optional.of(Png.base64(field.widthPixels(), field.heightPixels(), indices, greys));
    }

    /** The largest of 1, 2 or 5 times a power of ten that is no longer than this. */
    private static double roundLength(double most) {
        double power = Math.pow(10, Math.floor(Math.log10(most)));
        return power * (most >= 5 * power ? 5 : most >= 2 * power ? 2 : 1);
    }

    private static String text(double coordinate) {
        return String.format(Locale.ROOT, "%.2f", coordinate);
    }
}
