package org.activestim.fiji.workbench;

import java.awt.FlowLayout;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import org.activestim.fiji.explore.ViewPanel;
import org.activestim.fiji.figures.Proposal;
import org.activestim.fiji.figures.Scene;
import org.activestim.fiji.figures.View;
import org.activestim.fiji.imagej.Answers;
import org.activestim.fiji.view.Style;
import org.activestim.task.Worker;
import org.jspecify.annotations.Nullable;

/** Runs {@code design} on the fit's trials or, before any stimulation, on the recording's cells. */
final class DesignStep extends CommandStep {
    private final Worker painter = new Worker("groups");

    DesignStep(WorkbenchState session) {
        super(
                session,
                "design",
                "Design",
                "Design now",
                "Chooses the groups whose responses would teach the most, given the trials so far, and says what they are expected to add."
                        + "\n\nSet your rig's limits under \"Limits on the light\"; they are remembered. groups.csv lists the trials in the order in which to give them. With files from ScanImage or PrairieView under \"Export and report\", it also writes files that the rig can load."
                        + "\n\nAfter the block, add its recording and log under Experiment, and fit them together.");
        layOut("Which groups next?", key -> !FolderStep.INPUTS.contains(key.name()) && !CheckStep.isOwn(key.name()));
    }

    @Override
    boolean isReachable() {
        return session.fit != null
                || (session.experiment != null
                        && session.experiment.found.logs().isEmpty()
                        && session.has("suite2p")
                        && !session.canFit());
    }

    @Override
    Answers initialKeys() {
        Answers remembered = Answers.remembered(form.answers().type());
        Map<String, String> own = new HashMap<>(remembered.texts());
        own.keySet().removeIf(key -> FolderStep.INPUTS.contains(key) || CheckStep.isOwn(key));
        return Answers.defaults(remembered.type()).with(own).with("out", freeFolder("design"));
    }

    @Override
    Answers withSource(Answers keys) {
        Answers scaled = keys.text("pixelsize").isEmpty()
                ? keys.with("pixelsize", session.keys().text("pixelsize"))
                : keys;
        return session.fit != null
                ? scaled.with("trials", session.fit.folder.toString())
                : scaled.with("suite2p", session.keys().text("suite2p"));
    }

    @Override
    String invitation() {
        return session.fit == null
                ? "Nothing has been stimulated yet, so the first block covers the cells evenly."
                : "The groups are chosen to teach the most about what is still uncertain.";
    }

    @Override
    Function<Transcript, JComponent> picturesOf(Answers keys, @Nullable FinishedFit fit) {
        if (fit == null) {
            return transcript -> placeholder("The report has a map of the targets.");
        }
        Proposal groups = Proposal.read(keys.path("out"), fit.result.rois());
        return transcript -> map(fit.scene, groups);
    }

    private JComponent map(Scene scene, Proposal groups) {
        JComboBox<String> group = new JComboBox<>(
                IntStream.range(0, groups.size()).mapToObj(groups::name).toArray(String[]::new));
        group.setFont(Style.SMALL);
        ViewPanel map = new ViewPanel(
                View.nextGroups(),
                painter,
                () -> scene.withGroup(groups, Math.max(0, group.getSelectedIndex())),
                clicked -> {},
                session.keyHelp::setText);
        group.addActionListener(chosen -> map.redraw());
        map.setLayout(new FlowLayout(FlowLayout.RIGHT, 10, 6));
        map.add(Style.row(Style.label("Group", Style.SMALL, Style.INK), group));
        return map;
    }
}
