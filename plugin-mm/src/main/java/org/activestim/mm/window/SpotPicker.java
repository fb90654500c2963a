package org.activestim.mm.window;

import java.awt.geom.Point2D;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import javax.swing.JComponent;
import org.activestim.loop.calibrate.ImagePoint;
import org.activestim.loop.calibrate.SpotFit;
import org.activestim.loop.calibrate.SpotImage;
import org.activestim.loop.calibrate.SpotPattern;
import org.activestim.task.BadInputException;
import org.jspecify.annotations.Nullable;

/** The picture of the calibration pattern, the marks on its spots, and the fit to them with its residuals. */
final class SpotPicker {
    private final JobRunner bench;
    private final PictureView view = new PictureView("The pattern appears here");
    private final List<ImagePoint> marks = new ArrayList<>();
    private @Nullable Shot shot;
    private @Nullable SpotFit fit;

    SpotPicker(JobRunner bench) {
        this.bench = bench;
        view.setName("spots");
        view.onClick(this::toggle);
    }

    JComponent panel() {
        return view;
    }

    /** Null until the marks match the pattern. */
    @Nullable
    SpotFit fit() {
        return fit;
    }

    /** Finds the spots on the calling thread, and returns what the Swing thread must do to show them. */
    Runnable examine(SpotPattern pattern, SpotImage image) {
        Shot taken = new Shot(pattern, image);
        List<ImagePoint> found = image.findSpots(pattern.size());
        return () -> {
            shot = taken;
            marks.clear();
            marks.addAll(found);
            refit(taken);
        };
    }

    void forget() {
        shot = null;
        clearMarks();
    }

    void clearMarks() {
        marks.clear();
        fit = null;
        view.display(shot == null ? null : shot.picture, Collections.emptyList());
    }

    private void toggle(Point2D click) {
        Shot taken = shot;
        if (taken != null && !bench.isBusy()) {
            if (!marks.removeIf(mark -> click.distance(mark.xPixels(), mark.yPixels()) < taken.ringPixels)) {
                marks.add(taken.image.refine(new ImagePoint(click.getX(), click.getY())));
            }
            refit(taken);
        }
    }

    private void refit(Shot taken) {
        fit = null;
        draw(taken);
        List<ImagePoint> points = new ArrayList<>(marks);
        bench.start(
                "Matching the spots",
                (answers, task) -> {
                    try {
                        return taken.pattern.match(points);
                    } catch (BadInputException noMatch) {
                        throw new BadInputException(
                                points.size() + " of " + taken.pattern.size() + " spots are marked. "
                                        + noMatch.getMessage(),
                                noMatch);
                    }
                },
                matched -> {
                    fit = matched;
                    draw(taken);
                    bench.status()
                            .say(String.format(
                                    Locale.ROOT,
                                    "%d spots fit to %.2f pixels (root mean square). If the rings sit on the spots, save the calibration.",
                                    matched.found().size(),
                                    matched.rmsPixels()));
                    matched.warnings().forEach(bench.status()::warn);
                });
    }

    private void draw(Shot taken) {
        List<PictureView.Ring> rings = new ArrayList<>();
        for (ImagePoint mark : marks) {
            rings.add(new PictureView.Ring(
                    mark.xPixels(), mark.yPixels(), taken.ringPixels, PictureView.ORANGE, 1.5f, ""));
        }
        if (fit != null) {
            for (int spot = 0; spot < fit.expected().size(); spot++) {
                ImagePoint place = fit.expected().get(spot);
                String miss = String.format(Locale.ROOT, "%.2f", fit.residualsPixels()[spot]);
                rings.add(new PictureView.Ring(place.xPixels(), place.yPixels(), 0, PictureView.BLUE, 2, miss));
            }
        }
        view.display(taken.picture, rings);
    }

    /** One firing of the pattern. */
    private static final class Shot {
        final SpotPattern pattern;
        final SpotImage image;
        final BufferedImage picture;
        final double ringPixels;

        Shot(SpotPattern pattern, SpotImage image) {
            this.pattern = pattern;
            this.image = image;
            picture = Pictures.grey(image.pixels(), image.width());
            ringPixels = Math.max(3, image.width() / 40.0);
        }
    }
}
