package org.activestim.formats.scanimage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.activestim.formats.FileErrors;
import org.activestim.formats.Limits;
import org.activestim.formats.LitGroup.Spot;
import org.activestim.formats.json.JsonFields;
import org.activestim.task.BadInputException;

/** Where the scanned fields lie in the image: one that fills it, or with mROI several. */
final class ImageLayout {
    private static final class Tile {
        final ScanField field;
        final int left;
        final int top;
        final int width;
        final int height;

        Tile(ScanField field, int left, int top, int width, int height) {
            this.field = field;
            this.left = left;
            this.top = top;
            this.width = width;
            this.height = height;
        }

        Tile at(int newLeft, int newTop) {
            return new Tile(field, newLeft, newTop, width, height);
        }

        /** In pixels, and negative inside. */
        double distanceOutside(double xPixels, double yPixels) {
            return Math.max(
                    Math.abs(xPixels - left - width / 2.0) - width / 2.0,
                    Math.abs(yPixels - top - height / 2.0) - height / 2.0);
        }
    }

    final int widthPixels;
    final int heightPixels;
    private final List<Tile> tiles;

    private ImageLayout(List<Tile> tiles) {
        this.tiles = tiles;
        widthPixels =
                tiles.stream().mapToInt(tile -> tile.left + tile.width).max().orElse(0);
        heightPixels =
                tiles.stream().mapToInt(tile -> tile.top + tile.height).max().orElse(0);
    }

    static ImageLayout of(Path file, double[] corners, double widthPixels, double heightPixels) {
        return new ImageLayout(
                Collections.singletonList(tile(file, new ScanField(corners), widthPixels, heightPixels)));
    }

    /** The fields of {@code imagingRoiGroup}, one below the other. */
    static ImageLayout ofRois(Path file, JsonFields group) {
        List<Tile> tiles = new ArrayList<>();
        List<JsonFields> rois =
                group.objects("rois").stream().filter(PhotostimRoi::isEnabled).collect(Collectors.toList());
        for (JsonFields roi : rois) {
            List<JsonFields> fields = roi.objects("scanfields");
            if (fields.size() != 1
                    || (rois.size() > 1
                            && roi.has("discretePlaneMode")
                            && roi.text("discretePlaneMode").matches("1|true"))) {
                throw BadInputException.in(
                        file,
                        "was imaged with mROI fields that differ from plane to plane. Use a table of ROI numbers.");
            }
            JsonFields field = fields.get(0);
            double[] pixels = pair(field, "pixelResolutionXY");
            ScanField scanned = ScanField.around(
                    pair(field, "centerXY"), pair(field, "sizeXY"), field.number("rotationDegrees", 0));
            tiles.add(tile(file, scanned, pixels[0], pixels[1]));
        }
        if (tiles.isEmpty()) {
            throw group.refusal("rois", "has no mROI field that was imaged");
        }
        Limits.IMAGE_SIDE.check(
                file, tiles.stream().mapToLong(tile -> tile.height).sum());
        return stacked(tiles, 0);
    }

    int fieldCount() {
        return tiles.size();
    }

    /**
     * The arrangement that gives an image of this size. ScanImage saves the fields one below the other, with equal gaps
     * for the flight between them; labs then often put them where they lie in the sample.
     */
    Optional<ImageLayout> fitting(int width, int height) {
        int gaps = Math.max(tiles.size() - 1, 1);
        List<ImageLayout> fitting = new ArrayList<>();
        if (height >= heightPixels) {
            fitting.add(stacked(tiles, (height - heightPixels) / gaps));
        }
        fitting.add(asInTheSample());
        return fitting.stream()
                .filter(layout -> layout.widthPixels == width && layout.heightPixels == height)
                .findFirst();
    }

    /** Empty for a place in none of several fields, which has no place in the image. */
    Optional<Spot> spotAt(double xDegrees, double yDegrees, double power) {
        for (Tile tile : tiles) {
            double[] within = tile.field.fractionsAt(xDegrees, yDegrees);
            double x = tile.left + within[0] * tile.width;
            double y = tile.top + within[1] * tile.height;
            if (tiles.size() == 1 || tile.distanceOutside(x, y) <= 0) {
                return Optional.of(new Spot(x / widthPixels, y / heightPixels, power));
            }
        }
        return Optional.empty();
    }

    /** The x and y in degrees of a place given as fractions of the image. */
    double[] degreesAt(double acrossFraction, double downFraction) {
        double x = acrossFraction * widthPixels;
        double y = downFraction * heightPixels;
        Tile tile = Collections.min(tiles, Comparator.comparingDouble(other -> other.distanceOutside(x, y)));
        return tile.field.degreesAt((x - tile.left) / tile.width, (y - tile.top) / tile.height);
    }

    double degreesPerPixel() {
        return tiles.get(0).field.widthDegrees() / tiles.get(0).width;
    }

    /** A pixel's height over its width. */
    double pixelAspect() {
        Tile tile = tiles.get(0);
        return Math.abs(tile.field.signedArea()) / tile.field.widthDegrees() / tile.height / degreesPerPixel();
    }

    private ImageLayout asInTheSample() {
        Tile first = tiles.get(0);
        ToDoubleFunction<Tile> x = tile -> first.width * cornerOf(tile, first)[0];
        ToDoubleFunction<Tile> y = tile -> first.height * cornerOf(tile, first)[1];
        double left = tiles.stream().mapToDouble(x).min().orElse(0);
        double top = tiles.stream().mapToDouble(y).min().orElse(0);
        return new ImageLayout(tiles.stream()
                .map(tile -> tile.at(
                        (int) Math.round(x.applyAsDouble(tile) - left), (int) Math.round(y.applyAsDouble(tile) - top)))
                .collect(Collectors.toList()));
    }

    private static double[] cornerOf(Tile tile, Tile within) {
        double[] corner = tile.field.degreesAt(0, 0);
        return within.field.fractionsAt(corner[0], corner[1]);
    }

    private static ImageLayout stacked(List<Tile> tiles, int gapPixels) {
        List<Tile> placed = new ArrayList<>();
        int top = 0;
        for (Tile tile : tiles) {
            placed.add(tile.at(0, top));
            top += tile.height + gapPixels;
        }
        return new ImageLayout(placed);
    }

    private static Tile tile(Path file, ScanField field, double width, double height) {
        if (!(Math.abs(field.signedArea()) > 0 && width >= 1 && height >= 1)) {
            throw FileErrors.damaged(file, "the field in SI.hRoiManager has no area");
        }
        return new Tile(
                field, 0, 0, Limits.IMAGE_SIDE.check(file, (long) width), Limits.IMAGE_SIDE.check(file, (long) height));
    }

    private static double[] pair(JsonFields field, String key) {
        double[] values = field.numbers(key);
        if (values.length != 2) {
            throw field.refusal(key, "must be two numbers");
        }
        return values;
    }
}
