package org.activestim.loop;

import static org.activestim.loop.support.Checks.notNegative;
import static org.activestim.loop.support.Checks.plain;
import static org.activestim.loop.support.Checks.positive;
import static org.activestim.loop.support.Checks.require;

import org.activestim.design.Policy;

/** Refuses settings that are out of range, or that could not run within the dose limits. */
final class ProtocolChecks {
    private static final int MOST_PULSES = 100;
    private static final double LEAST_GAP_MILLIS = 2;

    private ProtocolChecks() {}

    static void requireSound(Protocol protocol) {
        checkRanges(protocol);
        checkDose(protocol, protocol.limits());
    }

    private static void checkRanges(Protocol protocol) {
        positive("The power per cell", protocol.cellMilliwatts());
        positive("The pulse length", protocol.pulseMillis());
        positive("The trial length", protocol.trialMillis());
        notNegative("The SLM's settling time", protocol.settleMillis());
        positive("The number of trials", protocol.trialCount());
        notNegative("The time limit", protocol.minutes());
        notNegative("The target error", protocol.targetError());
        Policy.named(protocol.policy());
        positive("The group size", protocol.groupSize());
        require(
                protocol.blankShare() >= 0 && protocol.blankShare() < 1,
                "The share of blank trials must be from 0 to below 1.");
        require(
                protocol.cellShare() > 0 && protocol.cellShare() <= 1,
                "A cell's share of the trials must be above 0 and at most 1.");
        notNegative("The spacing of targets", protocol.spacingPixels());
        positive("The baseline time", protocol.baselineSeconds());
        positive("The limit on motion", protocol.motionLimitPixels());
        positive("The frame time-out", protocol.frameTimeoutMillis());
        notNegative("The frame delay", protocol.frameDelayMillis());
        positive("The number of trials between refits", protocol.refitTrials());
        positive("The wait for a trigger", protocol.triggerTimeoutSeconds());
        positive("The pulse rate", protocol.pulseHertz());
        require(
                protocol.pulseCount() >= 1 && protocol.pulseCount() <= MOST_PULSES,
                "A trial has 1 to " + MOST_PULSES + " pulses, not " + protocol.pulseCount() + ".");
        Train train = protocol.train();
        require(
                train.count == 1 || train.pulseMillis + LEAST_GAP_MILLIS <= train.periodMillis,
                "In a train of " + train + ", the pulses would run together. Shorten them, or lower the rate.");
        double busyMillis = train.spanMillis()
                + Guard.CLOSING_MILLIS
                + Math.max(protocol.settleMillis(), protocol.frameDelayMillis());
        require(
                protocol.trialMillis() > busyMillis,
                "A trial of " + plain(protocol.trialMillis()) + " ms leaves no time for a response. Make it well over "
                        + plain(busyMillis) + " ms, or shorten the pulse.");
    }

    private static void checkDose(Protocol protocol, DoseLimits dose) {
        require(
                protocol.cellMilliwatts() <= dose.cellMilliwatts(),
                "The power per cell, " + plain(protocol.cellMilliwatts()) + " mW, is over its limit of "
                        + plain(dose.cellMilliwatts()) + " mW.");
        double groupMilliwatts = protocol.groupSize() * protocol.cellMilliwatts();
        require(
                groupMilliwatts <= dose.totalMilliwatts(),
                "A group of " + protocol.groupSize() + " needs at least " + plain(groupMilliwatts)
                        + " mW, over the limit on total power of " + plain(dose.totalMilliwatts())
                        + " mW. Use smaller groups or less power.");
        Train train = protocol.train();
        double neededMillis = train.count * (train.pulseMillis + Guard.CLOSING_MILLIS);
        require(
                train.count == 1 || neededMillis <= dose.pulseMillis(),
                "The limit on pulse length, " + plain(dose.pulseMillis())
                        + " ms, holds for all the light of a trial. With " + plain(Guard.CLOSING_MILLIS)
                        + " ms for each closing of the gate, " + train + " need " + plain(neededMillis)
                        + " ms. Use fewer or shorter pulses.");
        require(
                protocol.pulseMillis() + Guard.CLOSING_MILLIS <= dose.pulseMillis(),
                "A pulse of " + plain(protocol.pulseMillis()) + " ms must be at least " + plain(Guard.CLOSING_MILLIS)
                        + " ms under its limit of " + plain(dose.pulseMillis())
                        + " ms, because closing the gate takes time.");
        double averageMilliwatts = groupMilliwatts * train.litMillis() / protocol.trialMillis();
        require(
                averageMilliwatts <= dose.averageMilliwatts(),
                "These trials average at least " + plain(averageMilliwatts) + " mW, over the limit of "
                        + plain(dose.averageMilliwatts())
                        + " mW. Use longer trials, shorter pulses or less power.");
    }
}
