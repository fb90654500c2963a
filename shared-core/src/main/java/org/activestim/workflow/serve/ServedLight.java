package org.activestim.workflow.serve;

import java.util.Optional;
import java.util.stream.IntStream;
import org.activestim.linalg.Vectors;
import org.activestim.loop.DoseLimits;
import org.activestim.loop.Train;
import org.activestim.loop.safety.Dose;
import org.activestim.loop.support.Checks;
import org.activestim.recording.Stimulus;
import org.activestim.task.BadInputException;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/** What a rig's script says that its light is, and the limits that its trials are held against. */
@Internal
public final class ServedLight {
    /** In place of a limit that is not stated, or that no report could show to be broken. */
    private static final double NO_LIMIT = 1e6;

    final double cellMilliwatts;
    final double litMillis;
    final DoseLimits limits;

    private ServedLight(double cellMilliwatts, double litMillis, DoseLimits limits) {
        this.cellMilliwatts = Checks.positive("cellpower", cellMilliwatts);
        this.litMillis = Checks.positive("lighttime", litMillis);
        this.limits = limits;
    }

    /** Empty if none of the four is given. */
    public static Optional<ServedLight> of(
            @Nullable Double cellMilliwatts,
            @Nullable Double litMillis,
            @Nullable Double averageMilliwatts,
            @Nullable Double restSeconds) {
        if (cellMilliwatts == null && litMillis == null && averageMilliwatts == null && restSeconds == null) {
            return Optional.empty();
        }
        if (cellMilliwatts == null || litMillis == null) {
            throw new BadInputException(
                    "To count the dose, serve needs both cellpower, the milliwatts at one cell, and lighttime, the milliseconds of light in a trial. Give what the rig's script uses.");
        }
        return Optional.of(new ServedLight(
                cellMilliwatts,
                litMillis,
                DoseLimits.builder()
                        .cellMilliwatts(NO_LIMIT)
                        .totalMilliwatts(NO_LIMIT)
                        .pulseMillis(NO_LIMIT)
                        .averageMilliwatts(averageMilliwatts == null ? NO_LIMIT : averageMilliwatts)
                        .restSeconds(restSeconds == null ? 0 : restSeconds)
                        .build()));
    }

    /** The beam is taken as the sum of its spots, since the rig's losses are not known. */
    Dose doseOf(Stimulus group) {
        double[] spots = Vectors.of(group.size(), target -> cellMilliwatts * Math.sqrt(group.drive(target)));
        return new Dose(
                IntStream.range(0, group.size()).map(group::cell).toArray(),
                spots,
                Vectors.sum(spots),
                Train.single(litMillis));
    }
}
