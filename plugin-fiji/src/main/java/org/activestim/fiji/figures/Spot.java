package org.activestim.fiji.figures;

import java.util.function.UnaryOperator;

/** What lies under the pointer in a figure: its description, and what clicking it selects. */
public final class Spot {
    private final String description;
    private final UnaryOperator<Scene> click;
    private final UnaryOperator<Scene> otherClick;

    Spot(String description, UnaryOperator<Scene> click, UnaryOperator<Scene> otherClick) {
        this.description = description;
        this.click = click;
        this.otherClick = otherClick;
    }

    public String description() {
        return description;
    }

    /** {@code asPartner} is a click with Shift or the right button. */
    public Scene select(Scene scene, boolean asPartner) {
        return (asPartner ? otherClick : click).apply(scene);
    }
}
