package org.activestim.response.pixels;

/** The settings with which Suite2p chooses a cell's pixels and its neuropil, under Suite2p's own names. */
public final class MaskRule {
    /** Suite2p's defaults. */
    public static final MaskRule DEFAULT = new MaskRule(false, 2, 350, false, 50, Double.NaN);

    final boolean allowOverlap;
    final int innerNeuropilRadiusPixels;
    final int minNeuropilPixels;
    final boolean circularNeuropil;
    final double lamPercentile;
    final double cellRadiusPixels;

    /**
     * @param allowOverlap whether a pixel that two ROIs share counts for both, or for neither
     * @param innerNeuropilRadiusPixels the gap between a cell and its neuropil
     * @param minNeuropilPixels the neuropil grows until it has more pixels than this
     * @param circularNeuropil whether it grows from the cell's outline, or as a box
     * @param lamPercentile ROI pixels fainter than this percentile of their surroundings may serve as neuropil
     * @param cellRadiusPixels the median radius of the ROIs, which sizes those surroundings; NaN to measure it
     */
    public MaskRule(
            boolean allowOverlap,
            int innerNeuropilRadiusPixels,
            int minNeuropilPixels,
            boolean circularNeuropil,
            double lamPercentile,
            double cellRadiusPixels) {
        this.allowOverlap = allowOverlap;
        this.innerNeuropilRadiusPixels = innerNeuropilRadiusPixels;
        this.minNeuropilPixels = minNeuropilPixels;
        this.circularNeuropil = circularNeuropil;
        this.lamPercentile = lamPercentile;
        this.cellRadiusPixels = cellRadiusPixels;
    }
}
