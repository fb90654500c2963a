package org.activestim.fiji.explore;

import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.EventQueue;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import javax.swing.JButton;
import javax.swing.JFrame;
import org.activestim.fiji.figures.OpenFit;
import org.activestim.fiji.figures.Scene;
import org.activestim.fiji.imagej.Answers;
import org.activestim.fiji.imagej.FitKeys;
import org.activestim.fiji.imagej.MenuEntry;
import org.activestim.fiji.view.Notice;
import org.activestim.fiji.view.ResultWindows;
import org.activestim.fiji.view.Style;
import org.activestim.fiji.view.Windows;
import org.activestim.results.ResultFolder;

/** One window on a fit: its verdict and its views. */
public final class Explorer {
    private static final Dimension USUAL_SIZE = new Dimension(1380, 920);

    private final JFrame window;
    private final ExplorerPanel views;

    private Explorer(Scene initial) {
        window = new JFrame("ActiveStim Explorer: "
                + ResultWindows.experimentOf(initial.fit().folder()));
        List<JButton> buttons = new ArrayList<>();
        List<String> warnings = initial.fit().result().warnings();
        if (!warnings.isEmpty()) {
            buttons.add(Style.button(
                    warnings.size() + (warnings.size() == 1 ? " warning" : " warnings"),
                    () -> Windows.complain(window, "Warnings of this fit", String.join("\n \n", warnings))));
        }
        buttons.add(Style.button("Design next block...", this::design));
        views = new ExplorerPanel(initial, this::fitAgain, buttons.toArray(new JButton[0]));
    }

    /** Returns once the window is open. */
    public static void open(Scene scene) {
        Windows.onScreen(() -> new Explorer(scene).show());
    }

    private void show() {
        views.scene()
                .fit()
                .result()
                .verdict()
                .ifPresent(verdict -> window.add(Notice.line(verdict), BorderLayout.NORTH));
        window.add(views.component(), BorderLayout.CENTER);
        Windows.showWithin(window, USUAL_SIZE);
    }

    private void design() {
        OpenFit fit = views.scene().fit();
        views.inBackground(() -> Actions.design(fit)
                .ifPresent(groups ->
                        EventQueue.invokeLater(() -> views.select(views.scene().withGroup(groups, 0)))));
    }

    /** Through the dialog of Fit. An explorer of the new fit then takes this one's place. */
    private void fitAgain(UnaryOperator<Answers> change) {
        OpenFit fit = views.scene().fit();
        views.inBackground(() -> MenuEntry.openDialog(
                        "fit",
                        change.apply(FitKeys.of(fit.result(), fit.folder()))
                                .with("overwrite", "true")
                                .texts())
                .map(Paths::get)
                .ifPresent(folder -> {
                    open(Scene.of(new OpenFit(ResultFolder.open(folder), folder)));
                    Windows.onScreen(window::dispose);
                }));
    }
}
