package org.activestim.workflow;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.recording.Stimulus;
import org.activestim.recording.TrialUnits;
import org.activestim.recording.Verdict;
import org.activestim.report.Numbers;

/** One meaning of full drive for several logs or fits, each of which divided its powers by its own greatest. */
final class CommonDriveScale {
    private final List<TrialUnits> inputs;
    private final List<String> names;
    private final String unit;
    private final int firstUnlike;
    private final double fullPower;

    CommonDriveScale(List<TrialUnits> inputs, List<String> names) {
        this.inputs = inputs;
        this.names = names;
        String first = inputs.get(0).powerUnit();
        firstUnlike = IntStream.range(0, inputs.size())
                .filter(input -> !inputs.get(input).powerUnit().equals(first))
                .findFirst()
                .orElse(-1);
        unit = firstUnlike < 0 ? first : "";
        fullPower = unit.isEmpty()
                ? Double.NaN
                : inputs.stream().mapToDouble(TrialUnits::fullPower).max().orElse(Double.NaN);
    }

    /** An input's groups on the common scale. */
    List<Stimulus> rescaled(List<Stimulus> groups, TrialUnits input) {
        return differs()
                ? groups.stream()
                        .map(group -> group.scaled(input.fullPower() / fullPower))
                        .collect(Collectors.toList())
                : groups;
    }

    /** An input's units once that is done. */
    TrialUnits commonTo(TrialUnits input) {
        return unit.isEmpty() && firstUnlike < 0 ? input : input.withPower(fullPower, unit);
    }

    List<String> notes() {
        return !differs()
                ? Collections.emptyList()
                : Collections.singletonList(
                        "The inputs have different greatest powers, so all were put on one scale: a drive of 1 is "
                                + Numbers.brief(fullPower) + " " + unit + ".");
    }

    Optional<Verdict> doubt() {
        return firstUnlike < 0
                ? Optional.empty()
                : Optional.of(new Verdict(
                        Verdict.Level.CAUTION,
                        gives(0) + " but " + gives(firstUnlike)
                                + ", so the greatest power of each was taken to be the same.",
                        "Unless it was, give every log a power_mW column."));
    }

    private boolean differs() {
        return inputs.stream().anyMatch(input -> input.fullPower() < fullPower);
    }

    private String gives(int input) {
        String own = inputs.get(input).powerUnit();
        return names.get(input) + (own.isEmpty() ? " gives no unit of power" : " gives power in " + own);
    }
}
