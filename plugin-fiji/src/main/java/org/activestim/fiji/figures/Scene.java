package org.activestim.fiji.figures;

import java.util.OptionalInt;
import java.util.function.Consumer;
import org.activestim.report.Numbers;
import org.activestim.results.Connections;
import org.activestim.task.Internal;

/** What is being looked at: a fit, a cell, a pair, a false-discovery rate and a proposed group. Immutable. */
public final class Scene {
    static final double STANDARD_ERRORS_95 = 1.959964;

    final OpenFit fit;
    private Connections connections;
    private int cell;
    private int stimulated;
    private int responder;
    private OptionalInt plane = OptionalInt.empty();
    private Proposal proposal = Proposal.NONE;
    private int group;
    private OptionalInt trial = OptionalInt.empty();

    private Scene(OpenFit fit, Connections connections) {
        this.fit = fit;
        this.connections = connections;
    }

    /** On the strongest sender, at the fit's own rate. */
    public static Scene of(OpenFit fit) {
        return new Scene(fit, fit.result.connections()).withCell(fit.strongestSender());
    }

    /** The pair becomes this cell and its surest responder or, if it is no target, its strongest sender. */
    public Scene withCell(int chosen) {
        Scene moved = changed(scene -> scene.cell = chosen);
        return fit.axes().isTarget(chosen)
                ? moved.withPair(chosen, fit.surestResponder(chosen))
                : moved.withPair(fit.strongestSenderTo(chosen), chosen);
    }

    /** A pair that does not exist, from no target or to no recorded cell, changes nothing. */
    public Scene withPair(int stimulatedCell, int responderCell) {
        if (!fit.axes().isTarget(stimulatedCell) || !fit.axes().isRecorded(responderCell)) {
            return this;
        }
        return changed(scene -> {
            scene.stimulated = stimulatedCell;
            scene.responder = responderCell;
            scene.trial = OptionalInt.empty();
        });
    }

    public Scene withRate(double falseDiscoveryRate) {
        return changed(scene -> scene.connections = fit.at(falseDiscoveryRate));
    }

    /** Empty shows the cells of every plane together. */
    public Scene withPlane(OptionalInt shown) {
        return changed(scene -> scene.plane = shown);
    }

    /** {@code index} counts the proposal's groups from 0. */
    public Scene withGroup(Proposal groups, int index) {
        return changed(scene -> {
            scene.proposal = groups;
            scene.group = index;
        });
    }

    /** One of the pair's single trials, until another pair is chosen. */
    Scene withTrial(int chosen) {
        return changed(scene -> scene.trial = OptionalInt.of(chosen));
    }

    @Internal
    public OptionalInt trial() {
        return trial;
    }

    public OpenFit fit() {
        return fit;
    }

    public Connections connections() {
        return connections;
    }

    public int cell() {
        return cell;
    }

    public int stimulated() {
        return stimulated;
    }

    public int responder() {
        return responder;
    }

    public OptionalInt plane() {
        return plane;
    }

    public Proposal proposal() {
        return proposal;
    }

    public int group() {
        return group;
    }

    /** Whether a pair is drawn in full colour. Direct responses are, and so is everything in an untested fit. */
    boolean isSure(int responderCell, int stimulatedCell) {
        return responderCell == stimulatedCell || !fit.isTested() || connections.lists(responderCell, stimulatedCell);
    }

    String fadingNote() {
        if (fit.result.isRejected()) {
            return "Rejected fit: do not read these as connections";
        }
        return fit.isTested()
                ? "Faded: uncertain at a false-discovery rate of " + Numbers.percent(connections.falseDiscoveryRate())
                : "This estimator gives no uncertainty, so nothing is faded";
    }

    String pairName(int stimulatedCell, int responderCell) {
        return fit.rois().name(stimulatedCell) + " \u2192 "
                + (stimulatedCell == responderCell ? "itself" : fit.rois().name(responderCell));
    }

    /** A pair's effect, interval and standing, in one line. */
    String describe(int stimulatedCell, int responderCell) {
        double effect = fit.effect(responderCell, stimulatedCell);
        double reach = STANDARD_ERRORS_95 * fit.deviation(responderCell, stimulatedCell);
        return "effect " + Numbers.brief(effect)
                + (fit.isTested()
                        ? " (95%: " + Numbers.brief(effect - reach) + " to " + Numbers.brief(effect + reach) + ")"
                        : "")
                + (isSure(responderCell, stimulatedCell) ? "" : ", uncertain")
                + (mayBeStrayLight(stimulatedCell, responderCell) ? ", may be stray light" : "");
    }

    double distancePixels(int oneCell, int otherCell) {
        return fit.rois().get(oneCell).distancePixels(fit.rois().get(otherCell));
    }

    boolean mayBeStrayLight(int oneCell, int otherCell) {
        return oneCell != otherCell && distancePixels(oneCell, otherCell) < connections.strayLightPixels();
    }

    private Scene changed(Consumer<Scene> change) {
        Scene copy = new Scene(fit, connections);
        copy.cell = cell;
        copy.stimulated = stimulated;
        copy.responder = responder;
        copy.plane = plane;
        copy.proposal = proposal;
        copy.group = group;
        copy.trial = trial;
        change.accept(copy);
        return copy;
    }
}
