package org.activestim.fiji.explore;

import java.awt.BorderLayout;
import java.awt.Component;
import java.awt.FlowLayout;
import java.awt.GridLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JPopupMenu;
import org.activestim.fiji.figures.Export;
import org.activestim.fiji.figures.OpenFit;
import org.activestim.fiji.figures.Scene;
import org.activestim.fiji.figures.View;
import org.activestim.fiji.imagej.Answers;
import org.activestim.fiji.imagej.MenuEntry;
import org.activestim.fiji.view.Style;
import org.activestim.fiji.view.Windows;
import org.activestim.task.Internal;
import org.activestim.task.Worker;
import org.jspecify.annotations.Nullable;

/** The views of a fit, in the explorer's window or the workbench. All show one scene, so a click in one moves the others. */
@Internal
public final class ExplorerPanel {
    private static final String HINT =
            "Click a cell, a pair in the matrix, or a trial. Shift-click a second cell for that pair's traces. Scroll to zoom, drag to pan. Dashed circle: reach of stray light.";
    private static final List<String> LOWER_ROW = Arrays.asList("traces", "trials", "distance");

    private final JPanel root = Style.sheet();
    private final JLabel status = Style.label(HINT, Style.SMALL, Style.QUIET);
    private final JPanel grid = new JPanel();
    private final List<ViewPanel> panels = new ArrayList<>();
    private final Map<String, JPanel> tiles = new LinkedHashMap<>();
    private final Worker workers = new Worker("explorer");
    private final Controls controls;
    private final Consumer<UnaryOperator<Answers>> onLeaveOut;
    private @Nullable String enlarged;
    private Scene scene;

    /** {@code onLeaveOut} gets the change to the keys of the fit. {@code buttons} join the toolbar. */
    public ExplorerPanel(Scene initial, Consumer<UnaryOperator<Answers>> onLeaveOut, JButton... buttons) {
        scene = initial;
        this.onLeaveOut = onLeaveOut;
        controls = new Controls(() -> scene, this::select);
        View.all().forEach(view -> tiles.put(view.name(), tile(view)));
        grid.setBackground(Style.RULE);
        grid.setBorder(BorderFactory.createEmptyBorder(1, 0, 1, 0));
        status.setName("status");
        status.setBorder(BorderFactory.createEmptyBorder(4, 10, 4, 10));
        root.add(toolbar(buttons), BorderLayout.NORTH);
        root.add(grid, BorderLayout.CENTER);
        root.add(status, BorderLayout.SOUTH);
        arrange();
        select(scene);
    }

    public JComponent component() {
        return root;
    }

    void select(Scene next) {
        boolean otherGroups = next.proposal().size() != scene.proposal().size();
        scene = next;
        controls.follow(next);
        if (otherGroups) {
            arrange();
        }
        panels.forEach(ViewPanel::redraw);
    }

    Scene scene() {
        return scene;
    }

    /** For work that opens a dialog, and waits for it. */
    void inBackground(Runnable work) {
        workers.execute(() -> {
            try {
                work.run();
            } catch (RuntimeException failure) {
                String message = MenuEntry.explain(failure);
                Windows.onScreen(() -> Windows.complain(root, "ActiveStim Explorer", message));
            }
        });
    }

    private JPanel toolbar(JButton... others) {
        JButton leaveOut = Style.button("Leave out...", () -> {});
        leaveOut.addActionListener(click -> choicesToLeaveOut().show(leaveOut, 0, leaveOut.getHeight()));
        JPanel buttons = Style.row(Stream.concat(
                        Stream.of(leaveOut, Style.button("Export all...", () -> export(Export.ALL))),
                        Arrays.stream(others))
                .toArray(Component[]::new));
        JPanel toolbar = Style.sheet();
        toolbar.setBorder(BorderFactory.createEmptyBorder(2, 6, 2, 10));
        toolbar.add(controls.panel, BorderLayout.CENTER);
        toolbar.add(buttons, BorderLayout.EAST);
        return toolbar;
    }

    private JPopupMenu choicesToLeaveOut() {
        JPopupMenu menu = new JPopupMenu();
        OpenFit fit = scene.fit();
        IntStream.of(scene.cell(), scene.stimulated(), scene.responder())
                .distinct()
                .filter(fit.axes()::isRecorded)
                .map(fit::number)
                .forEach(roi -> offer(menu, "ROI " + roi, keys -> adding(keys, "omitrois", roi)));
        if (scene.trial().isPresent()) {
            int trial = scene.trial().getAsInt();
            offer(menu, "Trial " + trial, keys -> adding(keys, "omittrials", trial));
        } else {
            menu.add("A trial: first click it under Single trials").setEnabled(false);
        }
        menu.addSeparator();
        offer(menu, "Put everything back", keys -> keys.with("omitrois", "").with("omittrials", ""));
        return menu;
    }

    private void offer(JPopupMenu menu, String label, UnaryOperator<Answers> change) {
        menu.add(label).addActionListener(click -> onLeaveOut.accept(change));
    }

    private static Answers adding(Answers keys, String key, int number) {
        Set<String> listed = new LinkedHashSet<>(Arrays.asList(keys.text(key).split(", ", -1)));
        listed.remove("");
        listed.add(String.valueOf(number));
        return keys.with(key, String.join(", ", listed));
    }

    private JPanel tile(View view) {
        ViewPanel panel = new ViewPanel(
                view, workers, () -> scene, this::select, text -> status.setText(text.isEmpty() ? HINT : text));
        panels.add(panel);
        JButton enlarge = Style.link("Enlarge", () -> {});
        enlarge.addActionListener(click -> {
            enlarged = enlarged == null ? view.name() : null;
            enlarge.setText(enlarged == null ? "Enlarge" : "Show all");
            arrange();
        });
        JPanel links = Style.row(enlarge, Style.link("Export...", () -> export(view.name())));
        // The links share the heading's line, because a small screen has no height to spare.
        panel.setLayout(new FlowLayout(FlowLayout.RIGHT, 4, 4));
        panel.add(links);
        JPanel tile = Style.sheet();
        tile.add(panel, BorderLayout.CENTER);
        return tile;
    }

    private void arrange() {
        grid.removeAll();
        grid.setLayout(new GridLayout(0, 1, 1, 1));
        if (enlarged != null) {
            grid.add(tiles.get(enlarged));
        } else {
            grid.add(rowOf(name -> !LOWER_ROW.contains(name)
                    && (!name.equals("groups") || scene.proposal().size() > 0)));
            grid.add(rowOf(LOWER_ROW::contains));
        }
        grid.revalidate();
        grid.repaint();
    }

    private JPanel rowOf(Predicate<String> wanted) {
        JPanel row = new JPanel(new GridLayout(1, 0, 1, 1));
        row.setOpaque(false);
        tiles.entrySet().stream().filter(tile -> wanted.test(tile.getKey())).forEach(tile -> row.add(tile.getValue()));
        return row;
    }

    private void export(String view) {
        Scene shown = scene;
        inBackground(() -> Actions.export(shown, view));
    }
}
