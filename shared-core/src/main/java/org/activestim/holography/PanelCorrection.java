package org.activestim.holography;

import org.activestim.task.BadInputException;

/** What turns an ideal phase into one panel's grey levels: add the flatness map, wrap, then look the level up. */
public final class PanelCorrection {
    /** Phase levels in one cycle. */
    public static final int LEVELS = 256;

    /** For a flat panel whose own driver makes grey levels linear in phase. */
    public static final PanelCorrection NONE = new PanelCorrection(new byte[0], new byte[0]);

    private final byte[] flatness;
    private final byte[] greyOfPhase;

    private PanelCorrection(byte[] flatness, byte[] greyOfPhase) {
        this.flatness = flatness;
        this.greyOfPhase = greyOfPhase;
    }

    /** With this phase added to every mask: a byte for each pixel, row by row, where 256 is 2 pi. */
    public PanelCorrection withFlatness(byte[] phase) {
        return new PanelCorrection(phase.clone(), greyOfPhase);
    }

    /** With the grey level that gives each of the 256 phase levels. */
    public PanelCorrection withLookUpTable(byte[] greyLevels) {
        if (greyLevels.length != LEVELS) {
            throw new BadInputException("The phase look-up table has " + greyLevels.length
                    + " entries. It needs 256: a grey level for each 256th of a wave.");
        }
        return new PanelCorrection(flatness, greyLevels.clone());
    }

    public boolean hasFlatness() {
        return flatness.length > 0;
    }

    public boolean hasLookUpTable() {
        return greyOfPhase.length > 0;
    }

    /** Replaces phases with grey levels, in place, and returns the same array. */
    public byte[] apply(byte[] mask) {
        requirePixels(mask.length);
        for (int pixel = 0; pixel < flatness.length; pixel++) {
            mask[pixel] = (byte) (mask[pixel] + flatness[pixel]);
        }
        if (hasLookUpTable()) {
            for (int pixel = 0; pixel < mask.length; pixel++) {
                mask[pixel] = greyOfPhase[mask[pixel] & 0xFF];
            }
        }
        return mask;
    }

    void requirePixels(int count) {
        if (hasFlatness() && flatness.length != count) {
            throw new BadInputException("The flatness map has " + flatness.length + " pixels, but the SLM has " + count
                    + ". Use the map that came with this SLM.");
        }
    }

    byte[] flatness() {
        return flatness;
    }

    byte[] greyOfPhase() {
        return greyOfPhase;
    }
}
