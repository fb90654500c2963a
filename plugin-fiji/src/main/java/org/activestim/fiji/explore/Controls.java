package org.activestim.fiji.explore;

import java.awt.FlowLayout;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import javax.swing.DefaultComboBoxModel;
import javax.swing.JComboBox;
import javax.swing.JPanel;
import org.activestim.fiji.figures.OpenFit;
import org.activestim.fiji.figures.Proposal;
import org.activestim.fiji.figures.Scene;
import org.activestim.fiji.view.Style;
import org.activestim.recording.MatrixLayout;
import org.activestim.report.Numbers;
import org.jspecify.annotations.Nullable;

/** The row of lists above the views. They follow the scene, and change it. */
final class Controls {
    private static final double[] RATES = {0.001, 0.005, 0.01, 0.02, 0.05, 0.1, OpenFit.HIGHEST_QUICK_RATE};

    final JPanel panel = new JPanel(new FlowLayout(FlowLayout.LEFT, 5, 4));
    private final Supplier<Scene> scene;
    private final Consumer<Scene> onChange;
    private final double[] rates;
    private final int[] planes;
    private final JComboBox<String> cell;
    private final JComboBox<String> stimulated;
    private final JComboBox<String> responder;
    private final JComboBox<String> rate;
    private final JComboBox<String> plane;
    private final JComboBox<String> group;
    private @Nullable Proposal listed;
    private boolean following;

    Controls(Supplier<Scene> scene, Consumer<Scene> onChange) {
        this.scene = scene;
        this.onChange = onChange;
        panel.setOpaque(false);
        OpenFit fit = scene.get().fit();
        rates = DoubleStream.concat(
                        Arrays.stream(RATES),
                        DoubleStream.of(scene.get().connections().falseDiscoveryRate()))
                .distinct()
                .sorted()
                .toArray();
        planes = fit.planes();
        MatrixLayout axes = fit.axes();
        cell = add("roi", "ROI", texts(axes.unitCount(), fit.rois()::label), Scene::withCell);
        stimulated = add(
                "stimulated",
                "  Pair",
                texts(axes.targetCount(), column -> fit.rois().label(axes.unitOf(column))),
                (now, column) -> now.withPair(axes.unitOf(column), now.responder()));
        responder = add(
                "responder",
                "\u2192",
                texts(axes.recordedCount(), fit.rois()::label),
                (now, index) -> now.withPair(now.stimulated(), index));
        rate = add(
                "fdr",
                "  False-discovery rate",
                texts(rates.length, index -> Numbers.percent(rates[index])),
                (now, index) -> now.withRate(rates[index]));
        rate.setEnabled(fit.isTested());
        plane = add(
                "plane",
                "  Plane",
                texts(planes.length + 1, index -> index == 0 ? "all" : String.valueOf(planes[index - 1])),
                (now, index) -> now.withPlane(index == 0 ? OptionalInt.empty() : OptionalInt.of(planes[index - 1])));
        if (planes.length == 1) {
            panel.remove(panel.getComponentCount() - 1);
            panel.remove(panel.getComponentCount() - 1);
        }
        group = add("group", "  Next group", new String[0], (now, index) -> now.withGroup(now.proposal(), index));
    }

    void follow(Scene now) {
        following = true;
        cell.setSelectedIndex(now.cell());
        stimulated.setSelectedIndex(now.fit().axes().columnOf(now.stimulated()));
        responder.setSelectedIndex(now.responder());
        rate.setSelectedIndex(Arrays.binarySearch(rates, now.connections().falseDiscoveryRate()));
        plane.setSelectedIndex(
                now.plane().isPresent()
                        ? 1 + Arrays.binarySearch(planes, now.plane().getAsInt())
                        : 0);
        if (now.proposal() != listed) {
            listed = now.proposal();
            group.setModel(new DefaultComboBoxModel<>(texts(listed.size(), listed::name)));
            group.setEnabled(listed.size() > 0);
            group.setVisible(group.isEnabled());
            panel.getComponent(panel.getComponentCount() - 2).setVisible(group.isEnabled());
        }
        group.setSelectedIndex(group.isEnabled() ? now.group() : -1);
        following = false;
    }

    private JComboBox<String> add(String name, String label, String[] items, BiFunction<Scene, Integer, Scene> choose) {
        JComboBox<String> list = new JComboBox<>(items);
        list.setName(name);
        list.setFont(Style.SMALL);
        list.setPrototypeDisplayValue(Arrays.stream(items)
                .reduce("00000", (longest, item) -> item.length() > longest.length() ? item : longest));
        list.setMaximumRowCount(20);
        list.addActionListener(event -> {
            if (!following) {
                onChange.accept(choose.apply(scene.get(), list.getSelectedIndex()));
            }
        });
        panel.add(Style.label(label, Style.SMALL, Style.INK));
        panel.add(list);
        return list;
    }

    private static String[] texts(int count, IntFunction<String> text) {
        return IntStream.range(0, count).mapToObj(text).toArray(String[]::new);
    }
}
