package org.activestim.workflow.compare;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.activestim.design.Policy;
import org.activestim.estimate.LeastSquaresEstimator;
import org.activestim.estimate.NuclearEstimator;
import org.activestim.simulate.Contender;
import org.activestim.task.BadInputException;

/** Reads a list such as "bayes, lowrank+nuclear, random". */
final class Contenders {
    private Contenders() {}

    static List<Contender> parse(String list, String usualEstimator) {
        List<Contender> contenders = Arrays.stream(list.toLowerCase(Locale.ROOT)
                        .replaceAll("\\s*\\+\\s*", "+")
                        .split("[\\s,;]+"))
                .filter(entry -> !entry.isEmpty())
                .distinct()
                .map(entry -> contender(entry, usualEstimator))
                .collect(Collectors.toList());
        if (contenders.isEmpty()) {
            throw new BadInputException("policies is empty. List some, such as: bayes, random.");
        }
        return contenders;
    }

    /** A simulator has no baseline, so the published estimators fit no offset, as in the paper. */
    private static Contender contender(String entry, String usualEstimator) {
        String[] parts = entry.split("\\+", 2);
        Policy policy = Policy.named(parts[0]);
        String estimator = parts.length > 1 ? parts[1] : usualEstimator;
        switch (estimator) {
            case "bayes":
                return Contender.of(entry, policy);
            case "nuclear":
                return Contender.of(entry, policy, NuclearEstimator.crossValidated(false));
            case "leastsquares":
                return Contender.of(entry, policy, LeastSquaresEstimator.crossValidated(false));
            default:
                throw new BadInputException("There is no estimator called '" + estimator
                        + "'. Choose one of: bayes, nuclear, leastsquares.");
        }
    }
}
