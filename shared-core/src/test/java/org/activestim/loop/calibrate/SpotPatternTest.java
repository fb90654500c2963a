package org.activestim.loop.calibrate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.activestim.holography.AffineMap;
import org.activestim.holography.Spot;
import org.activestim.task.BadInputException;
import org.junit.jupiter.api.Test;

class SpotPatternTest {
    private static final SpotPattern PATTERN = SpotPattern.spanning(0.15);
    private static final AffineMap UPRIGHT = new AffineMap(1400, 0, 250, 0, 1400, 260).inverse();

    private static List<ImagePoint> clicks(AffineMap map, double errorPixels, Random random) {
        List<ImagePoint> points = new ArrayList<>();
        for (Spot spot : PATTERN.spots()) {
            points.add(new ImagePoint(
                    map.xPixels(spot.fx(), spot.fy()) + errorPixels * random.nextGaussian(),
                    map.yPixels(spot.fx(), spot.fy()) + errorPixels * random.nextGaussian()));
        }
        Collections.shuffle(points, random);
        return points;
    }

    @Property(tries = 12, seed = "2")
    void anyOrientationIsFoundDespiteMissingAndStrayClicks(
            @ForAll long seed, @ForAll @IntRange(max = 4) int missing, @ForAll @IntRange(max = 2) int stray) {
        Random random = new Random(seed);
        double angle = random.nextDouble(2 * Math.PI);
        double across = random.nextBoolean() ? 1400 : -1400;
        double down = random.nextDouble(900, 1600);
        AffineMap truth = new AffineMap(
                        across * Math.cos(angle),
                        -across * Math.sin(angle),
                        240,
                        down * Math.sin(angle),
                        down * Math.cos(angle),
                        270)
                .inverse();
        List<ImagePoint> points = new ArrayList<>(clicks(truth, 0.7, random).subList(missing, PATTERN.size()));
        for (int at = 0; at < stray; at++) {
            points.add(at, new ImagePoint(random.nextDouble(512), random.nextDouble(512)));
        }
        SpotFit fit = PATTERN.match(points);
        assertThat(fit.found()).hasSize(PATTERN.size() - missing);
        assertThat(fit.map().xPixels(0.1, -0.05)).isCloseTo(truth.xPixels(0.1, -0.05), within(2.0));
        assertThat(fit.map().yPixels(0.1, -0.05)).isCloseTo(truth.yPixels(0.1, -0.05), within(2.0));
        assertThat(fit.warnings()).hasSize(Math.min(missing, 1) + Math.min(stray, 1));
    }

    @Test
    void residualsShowTheSpotThatIsOff() {
        List<ImagePoint> points = clicks(UPRIGHT, 0, new Random(1));
        assertThat(PATTERN.match(points).rmsPixels()).isLessThan(1e-6);
        ImagePoint off =
                new ImagePoint(points.get(0).xPixels() + 7.5, points.get(0).yPixels());
        points.set(0, off);
        SpotFit fit = PATTERN.match(points);
        assertThat(fit.residualsPixels()[fit.found().indexOf(off)]).isGreaterThan(4);
        assertThat(fit.warnings()).singleElement().asString().contains("pixels from the fit");
    }

    @Property(tries = 6, seed = "3")
    void pointsAtRandomAreRefused(@ForAll long seed) {
        Random random = new Random(seed);
        List<ImagePoint> points = new ArrayList<>();
        while (points.size() < 12) {
            points.add(new ImagePoint(random.nextDouble(512), random.nextDouble(512)));
        }
        assertThatThrownBy(() -> PATTERN.match(points))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("do not form");
    }

    @Test
    void aPatternWithItsMirrorOrderIsRefused() {
        List<ImagePoint> points = clicks(UPRIGHT, 0, new Random(1));
        points.addAll(clicks(new AffineMap(-1400, 0, 250, 0, -1400, 260).inverse(), 0, new Random(1)));
        assertThatThrownBy(() -> PATTERN.match(points)).hasMessageContaining("in two ways");
    }

    @Test
    void spotsAreFoundOnASlopeAndClicksSnapToThem() {
        Random random = new Random(1);
        float[] pixels = new float[120 * 80];
        for (int at = 0; at < pixels.length; at++) {
            int x = at % 120;
            int y = at / 120;
            double bright = Math.exp(-(Math.pow(x - 30.3, 2) + Math.pow(y - 50.6, 2)) / 8);
            double disc = Math.hypot(x - 90, y - 25) < 5 ? 0.5 : 0;
            pixels[at] = (float) (100 * (bright + disc) + 0.05 * x + 3 * random.nextGaussian());
        }
        SpotImage image = new SpotImage(120, 80, pixels);
        List<ImagePoint> spots = image.findSpots(12);
        assertThat(spots).hasSize(2);
        assertThat(spots.get(0).distancePixels(new ImagePoint(30.3, 50.6))).isLessThan(0.2);
        assertThat(image.refine(new ImagePoint(93, 22)).distancePixels(new ImagePoint(90, 25)))
                .isLessThan(0.2);
        assertThat(image.refine(new ImagePoint(60, 60))).hasToString("(60.0, 60.0)");
    }
}
