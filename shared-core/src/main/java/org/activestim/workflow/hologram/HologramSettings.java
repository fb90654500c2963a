package org.activestim.workflow.hologram;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.activestim.holography.HologramSolver;
import org.activestim.task.BadInputException;
import org.jspecify.annotations.Nullable;

/** The spots, and the SLM: described either by a calibration or by the other settings. A null leaves one unset. */
public final class HologramSettings {
    private static final int LEAST_SIDE = 8;

    final Path spots;
    final @Nullable Integer width;
    final @Nullable Integer height;
    final @Nullable Path calibration;
    final @Nullable Path flatness;
    final @Nullable Path lookUpTable;
    final @Nullable Path efficiency;
    final boolean compensate;
    final @Nullable Double blockRadiusCycles;
    final @Nullable Double maxBoost;
    final long seed;

    private HologramSettings(Builder builder) {
        spots = builder.spots;
        width = builder.width;
        height = builder.height;
        calibration = builder.calibration;
        flatness = builder.flatness;
        lookUpTable = builder.lookUpTable;
        efficiency = builder.efficiency;
        compensate = builder.compensate;
        blockRadiusCycles = builder.blockRadiusCycles;
        maxBoost = builder.maxBoost;
        seed = builder.seed;
    }

    public static Builder builder(Path spots) {
        return new Builder(spots);
    }

    List<Path> inputs() {
        return Stream.of(spots, calibration, flatness, lookUpTable, efficiency)
                .filter(Objects::nonNull)
                .collect(Collectors.toList());
    }

    /** Collects the settings. */
    public static final class Builder {
        private final Path spots;
        private @Nullable Integer width;
        private @Nullable Integer height;
        private @Nullable Path calibration;
        private @Nullable Path flatness;
        private @Nullable Path lookUpTable;
        private @Nullable Path efficiency;
        private boolean compensate;
        private @Nullable Double blockRadiusCycles;
        private @Nullable Double maxBoost;
        private long seed = 1;

        private Builder(Path spots) {
            this.spots = spots;
        }

        public Builder panel(@Nullable Integer widthPixels, @Nullable Integer heightPixels) {
            width = widthPixels;
            height = heightPixels;
            return this;
        }

        /** It also lets spots be given in image pixels. */
        public Builder calibration(@Nullable Path file) {
            calibration = file;
            return this;
        }

        public Builder flatness(@Nullable Path file) {
            flatness = file;
            return this;
        }

        public Builder lookUpTable(@Nullable Path file) {
            lookUpTable = file;
            return this;
        }

        /** A measured map, whose losses are made up for. */
        public Builder efficiency(@Nullable Path file) {
            efficiency = file;
            return this;
        }

        /** Whether to make up for the losses of ideal pixels, where there is no measured map. */
        public Builder compensate(boolean value) {
            compensate = value;
            return this;
        }

        /** In cycles per SLM pixel. */
        public Builder blockRadiusCycles(@Nullable Double value) {
            blockRadiusCycles = value;
            return this;
        }

        public Builder maxBoost(@Nullable Double value) {
            maxBoost = value;
            return this;
        }

        public Builder seed(long value) {
            seed = value;
            return this;
        }

        public HologramSettings build() {
            if (calibration == null && (width == null || height == null)) {
                throw new BadInputException("Give the SLM's width and height in pixels, or a calibration.");
            }
            if (calibration != null
                    && Stream.of(flatness, lookUpTable, efficiency, blockRadiusCycles, maxBoost)
                            .anyMatch(Objects::nonNull)) {
                throw new BadInputException("A calibration has its own flatness, lut, efficiency, block and maxboost."
                        + " Leave those keys out, or leave out the calibration.");
            }
            if (Stream.of(width, height)
                    .anyMatch(side -> side != null && (side < LEAST_SIDE || side > HologramSolver.MAX_SIDE))) {
                throw new BadInputException(
                        "Give a width and a height from " + LEAST_SIDE + " to " + HologramSolver.MAX_SIDE + " pixels.");
            }
            if ((blockRadiusCycles != null && !(blockRadiusCycles >= 0)) || (maxBoost != null && !(maxBoost >= 1))) {
                throw new BadInputException("Give a block of 0 or more, and a maxboost of 1 or more.");
            }
            return new HologramSettings(this);
        }
    }
}
