package org.activestim.figure;

import java.util.Arrays;
import org.activestim.linalg.Vectors;
import org.activestim.recording.FieldOfView;
import org.activestim.results.Connection;
import org.activestim.results.Connections;
import org.activestim.results.DistanceProfile;
import org.activestim.task.Internal;

/** A {@link DistanceProfile} as plots, in microns where the scale is known. */
@Internal
public final class DistancePlots {
    private static final double LEAST_SHARE_OF_FULLEST_RING = 0.1;

    private final DistanceProfile profile;
    private final Connections listed;
    private final FieldOfView field;
    private final double[] distances;

    public DistancePlots(DistanceProfile profile, Connections listed, FieldOfView field) {
        this.profile = profile;
        this.listed = listed;
        this.field = field;
        distances = Arrays.copyOf(profile.distancesPixels(), wellFilledRings(profile.pairCounts()));
        Vectors.scale(distances, field.micronsPerPixel().orElse(1));
    }

    /** Over all pairs whether listed or not, since a threshold would bias it, with its 95% band. */
    public XyPlot meanEffect() {
        double[] halfWidths = inView(profile.standardErrors(), Connection.HALF_WIDTH_95);
        return axes("Effect").band("mean", distances, inView(profile.meanEffects(), 1), halfWidths);
    }

    public XyPlot shareConnected() {
        return axes("Pairs connected (%)")
                .line("suppression", distances, inView(profile.listedShares(listed, false), 100))
                .line("excitation", distances, inView(profile.listedShares(listed, true), 100));
    }

    private XyPlot axes(String yLabel) {
        return new XyPlot("Sideways distance (" + FieldLayout.unitOf(field) + ")", yLabel)
                .holding(0, 0)
                .stripe(
                        "reach of stray light",
                        0,
                        listed.strayLightPixels() * field.micronsPerPixel().orElse(1));
    }

    private double[] inView(double[] ofEachRing, double factor) {
        return Vectors.of(distances.length, ring -> factor * ofEachRing[ring]);
    }

    /** The few pairs from corner to corner would set the scale with their noise. */
    private static int wellFilledRings(long[] pairs) {
        double least = LEAST_SHARE_OF_FULLEST_RING * Arrays.stream(pairs).max().orElse(0);
        int rings = pairs.length;
        while (pairs[rings - 1] < least) {
            rings--;
        }
        return rings;
    }
}
