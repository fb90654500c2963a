package org.activestim.simulate;

import java.util.Optional;
import java.util.OptionalInt;
import org.activestim.design.Policy;
import org.activestim.estimate.Estimator;
import org.activestim.estimate.NuclearEstimator;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/** One arm of a comparison: a policy, and the estimator by which its trials are scored. */
public final class Contender {
    private final String name;
    private final Policy policy;
    private final @Nullable Estimator estimator;
    private OptionalInt rank = OptionalInt.empty();
    private boolean steered;

    private Contender(String name, Policy policy, @Nullable Estimator estimator) {
        this.name = name;
        this.policy = policy;
        this.estimator = estimator;
    }

    /** Scored by the default, Bayesian estimator. */
    public static Contender of(Policy policy) {
        return of(policy.key(), policy);
    }

    public static Contender of(String name, Policy policy) {
        return new Contender(name, policy, null);
    }

    public static Contender of(String name, Policy policy, Estimator estimator) {
        return new Contender(name, policy, estimator);
    }

    /** With a rank of its own for lowrank, in place of the comparison's. */
    @Internal
    public Contender atRank(int aimedModes) {
        Contender copy = new Contender(name, policy, estimator);
        copy.rank = OptionalInt.of(aimedModes);
        copy.steered = steered;
        return copy;
    }

    /** lowrank then takes its directions from this contender's nuclear-norm estimate, rather than from a fit of its own. */
    @Internal
    public Contender steeredByItsEstimate() {
        Contender copy = new Contender(name, policy, estimator);
        copy.rank = rank;
        copy.steered = policy == Policy.LOWRANK;
        return copy;
    }

    int rankOr(int usual) {
        return rank.orElse(usual);
    }

    Optional<NuclearEstimator> steering() {
        return estimator()
                .filter(own -> steered && own instanceof NuclearEstimator)
                .map(NuclearEstimator.class::cast);
    }

    public String name() {
        return name;
    }

    public Policy policy() {
        return policy;
    }

    /** Empty for the default. */
    Optional<Estimator> estimator() {
        return Optional.ofNullable(estimator);
    }
}
