package org.activestim.simulate;

import java.util.Optional;
import org.activestim.design.Policy;
import org.activestim.estimate.Estimator;
import org.jspecify.annotations.Nullable;

/** One arm of a comparison: a policy, and the estimator by which its trials are scored. */
public final class Contender {
    private final String name;
    private final Policy policy;
    private final @Nullable Estimator estimator;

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
