package org.activestim.workflow.compare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.activestim.design.Policy;
import org.activestim.estimate.LeastSquaresEstimator;
import org.activestim.estimate.NuclearEstimator;
import org.activestim.simulate.Contender;
import org.activestim.task.BadInputException;
import org.jspecify.annotations.Nullable;

/** Reads a list such as "bayes, lowrank+nuclear, random", and repeats its entries for each rank and radius of a sweep. */
final class Contenders {
    private Contenders() {}

    static List<Contender> parse(String list, String usualEstimator, String rankList, String radiusList) {
        List<String> ranks = numbers("ranks", rankList, "[1-9]\\d{0,5}", "whole numbers, such as 5, 10, 25");
        List<String> radii = numbers("radius", radiusList, "\\d{1,9}(\\.\\d{1,9})?", "numbers, such as 2.5, 10, 25");
        List<Contender> contenders = new ArrayList<>();
        boolean ranked = false;
        boolean bounded = false;
        for (String entry : items(list.toLowerCase(Locale.ROOT).replaceAll("\\s*\\+\\s*", "+"))) {
            String[] parts = entry.split("\\+", 2);
            Policy policy = Policy.named(parts[0]);
            String estimator = parts.length > 1 ? parts[1] : usualEstimator;
            ranked |= policy == Policy.LOWRANK;
            bounded |= estimator.startsWith("nuclear");
            for (String rank : orUnset(ranks, policy == Policy.LOWRANK)) {
                for (String radius : orUnset(radii, estimator.startsWith("nuclear"))) {
                    String name = entry
                            + (rank.isEmpty() ? "" : " rank " + rank)
                            + (radius.isEmpty() ? "" : " radius " + radius);
                    Contender contender =
                            contender(name, policy, estimator, radius.isEmpty() ? null : Double.valueOf(radius));
                    contenders.add(rank.isEmpty() ? contender : contender.atRank(Integer.parseInt(rank)));
                }
            }
        }
        if (contenders.isEmpty()) {
            throw new BadInputException("policies is empty. List some, such as: bayes, random.");
        }
        if (!ranks.isEmpty() && !ranked) {
            throw new BadInputException("ranks belongs to lowrank. Add that to policies, or leave ranks out.");
        }
        if (!radii.isEmpty() && !bounded) {
            throw new BadInputException(
                    "radius belongs to the nuclear estimators. List a policy such as lowrank+nuclear, or leave radius out.");
        }
        return contenders;
    }

    private static List<String> items(String list) {
        return Arrays.stream(list.split("[\\s,;]+"))
                .filter(item -> !item.isEmpty())
                .distinct()
                .collect(Collectors.toList());
    }

    private static List<String> numbers(String key, String list, String form, String example) {
        for (String item : items(list)) {
            if (!item.matches(form)) {
                throw new BadInputException(key + ": '" + item + "' will not do. List " + example + ".");
            }
        }
        return items(list);
    }

    private static List<String> orUnset(List<String> values, boolean apply) {
        return apply && !values.isEmpty() ? values : Collections.singletonList("");
    }

    /** A simulator has no baseline, so the published estimators fit no offset, as in the paper. */
    private static Contender contender(String name, Policy policy, String estimator, @Nullable Double radius) {
        switch (estimator) {
            case "bayes":
                return Contender.of(name, policy);
            case "nuclear":
                Contender freed = Contender.of(name, policy, NuclearEstimator.of(radius, false, false));
                return radius == null ? freed : freed.steeredByItsEstimate();
            case "nuclearall":
                return Contender.of(name, policy, NuclearEstimator.of(radius, false, true))
                        .steeredByItsEstimate();
            case "leastsquares":
                return Contender.of(name, policy, LeastSquaresEstimator.crossValidated(false));
            default:
                throw new BadInputException("There is no estimator called '" + estimator
                        + "'. Choose one of: bayes, nuclear, nuclearall, leastsquares.");
        }
    }
}
