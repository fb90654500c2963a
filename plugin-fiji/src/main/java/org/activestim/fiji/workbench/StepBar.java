package org.activestim.fiji.workbench;

import java.awt.GridLayout;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JPanel;
import org.activestim.fiji.view.Style;

/** The steps in their order, each a button that leads to its page. */
final class StepBar {
    final JPanel panel = new JPanel(new GridLayout(1, 0));

    private final Map<Step, JButton> buttons = new LinkedHashMap<>();

    StepBar(List<Step> steps, Consumer<Step> onChoice) {
        panel.setBackground(Style.PALE);
        for (Step step : steps) {
            JButton button = Style.link((buttons.size() + 1) + "  " + step.title, () -> onChoice.accept(step));
            buttons.put(step, button);
            panel.add(button);
        }
    }

    void follow(Step current, boolean busy) {
        buttons.forEach((step, button) -> {
            boolean here = step.equals(current);
            button.setEnabled(here || (!busy && step.isReachable()));
            button.setFont(here ? Style.BOLD.deriveFont(14f) : Style.TEXT.deriveFont(14f));
            button.setForeground(here ? Style.ACCENT : Style.INK);
            button.setBorder(BorderFactory.createCompoundBorder(
                    BorderFactory.createMatteBorder(0, 0, here ? 3 : 1, 0, here ? Style.ACCENT : Style.RULE),
                    BorderFactory.createEmptyBorder(10, 4, here ? 7 : 9, 4)));
        });
    }
}
