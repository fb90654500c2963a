package org.activestim.fiji.explore;

import ij.IJ;
import ij.WindowManager;
import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.EventQueue;
import java.awt.FlowLayout;
import java.awt.Font;
import java.awt.GraphicsEnvironment;
import java.awt.GridLayout;
import java.awt.Insets;
import java.awt.Rectangle;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import java.util.ArrayList;
import java.util.List;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JFrame;
import javax.swing.JLabel;
import javax.swing.JPanel;
import org.activestim.fiji.bridge.Failures;
import org.activestim.fiji.figures.Export;
import org.activestim.fiji.figures.Scene;
import org.activestim.fiji.figures.View;
import org.activestim.fiji.view.Windows;
import org.activestim.task.Worker;

/** One window on a fit. Its views all show the same scene, so a click in one moves the others. */
public final class Explorer {
    private static final String HINT =
            "Click a cell, or a pair in the matrix. Shift-click a second cell for that pair's"
                    + " traces. Scroll to zoom, drag to pan. Dashed circle: reach of stray light.";
    private static final Dimension USUAL_SIZE = new Dimension(1380, 920);

    private final JFrame window;
    private final JLabel status = new JLabel(HINT);
    private final JPanel grid = new JPanel();
    private final List<ViewPanel> panels = new ArrayList<>();
    private final List<JPanel> tiles = new ArrayList<>();
    private final Worker workers = new Worker("explorer");
    private final Controls controls;
    private Scene scene;

    private Explorer(Scene initial) {
        scene = initial;
        window = new JFrame("ActiveStim Explorer: " + initial.fit().folder().getFileName());
        controls = new Controls(() -> scene, this::select);
    }

    /** Returns once the window is open. */
    public static void open(Scene scene) {
        Windows.onScreen(() -> new Explorer(scene).show());
    }

    private void show() {
        View.all().forEach(view -> tiles.add(tile(view)));
        grid.setBackground(new Color(0xd8dbdf));
        arrange(tiles);
        status.setName("status");
        status.setFont(status.getFont().deriveFont(Font.PLAIN));
        status.setBorder(BorderFactory.createEmptyBorder(5, 8, 5, 8));
        window.add(toolbar(), BorderLayout.NORTH);
        window.add(grid, BorderLayout.CENTER);
        window.add(status, BorderLayout.SOUTH);
        window.setDefaultCloseOperation(JFrame.DISPOSE_ON_CLOSE);
        window.addWindowListener(new WindowAdapter() {
            @Override
            public void windowClosed(WindowEvent event) {
                WindowManager.removeWindow(window);
            }
        });
        Rectangle screen = GraphicsEnvironment.getLocalGraphicsEnvironment().getMaximumWindowBounds();
        window.setSize(Math.min(USUAL_SIZE.width, screen.width), Math.min(USUAL_SIZE.height, screen.height));
        window.setLocationRelativeTo(null);
        WindowManager.addWindow(window);
        window.setVisible(true);
        select(scene);
    }

    private void select(Scene next) {
        scene = next;
        controls.follow(next);
        panels.forEach(ViewPanel::redraw);
    }

    private JPanel toolbar() {
        JPanel buttons = new JPanel(new FlowLayout(FlowLayout.RIGHT, 5, 4));
        List<String> warnings = scene.fit().result().warnings();
        if (!warnings.isEmpty()) {
            buttons.add(button(
                    warnings.size() + (warnings.size() == 1 ? " warning" : " warnings"),
                    () -> Windows.complain(window, "Warnings of this fit", String.join("\n \n", warnings))));
        }
        buttons.add(button(
                "Design next block...",
                () -> inBackground(() -> Actions.design(scene.fit())
                        .ifPresent(groups -> EventQueue.invokeLater(() -> select(scene.withGroup(groups, 0)))))));
        buttons.add(button("Export all...", () -> export(Export.ALL)));
        JPanel toolbar = new JPanel(new BorderLayout());
        toolbar.add(controls.panel, BorderLayout.CENTER);
        toolbar.add(buttons, BorderLayout.EAST);
        return toolbar;
    }

    private JPanel tile(View view) {
        ViewPanel panel = new ViewPanel(
                view, workers, () -> scene, this::select, text -> status.setText(text.isEmpty() ? HINT : text));
        panels.add(panel);
        JPanel tile = new JPanel(new BorderLayout());
        JButton enlarge = new JButton("Enlarge");
        enlarge.addActionListener(click -> {
            boolean alone = grid.getComponentCount() == 1;
            enlarge.setText(alone ? "Enlarge" : "Show all");
            arrange(alone ? tiles : tiles.subList(tiles.indexOf(tile), tiles.indexOf(tile) + 1));
        });
        JPanel links = new JPanel(new FlowLayout(FlowLayout.RIGHT, 4, 0));
        links.setBackground(Color.WHITE);
        for (JButton link : new JButton[] {enlarge, button("Export...", () -> export(view.name()))}) {
            link.setFont(link.getFont().deriveFont(Font.PLAIN, 11f));
            link.setForeground(new Color(0x1f5f9f));
            link.setMargin(new Insets(0, 2, 0, 2));
            link.setContentAreaFilled(false);
            link.setBorderPainted(false);
            links.add(link);
        }
        tile.add(panel, BorderLayout.CENTER);
        tile.add(links, BorderLayout.SOUTH);
        return tile;
    }

    private void arrange(List<JPanel> shown) {
        grid.removeAll();
        grid.setLayout(new GridLayout(0, Math.min(3, shown.size()), 1, 1));
        shown.forEach(grid::add);
        grid.revalidate();
        grid.repaint();
        panels.forEach(ViewPanel::redraw);
    }

    private void export(String view) {
        Scene shown = scene;
        inBackground(() -> Actions.export(shown, view));
    }

    private void inBackground(Runnable work) {
        workers.execute(() -> {
            try {
                work.run();
            } catch (RuntimeException failure) {
                if (Failures.advice(failure).isPresent()) {
                    Windows.onScreen(() -> Windows.complain(
                            window, window.getTitle(), Failures.advice(failure).get()));
                } else {
                    IJ.handleException(failure);
                }
            }
        });
    }

    private static JButton button(String text, Runnable action) {
        JButton button = new JButton(text);
        button.addActionListener(click -> action.run());
        return button;
    }
}
