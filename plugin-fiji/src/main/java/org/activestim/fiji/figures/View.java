package org.activestim.fiji.figures;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.activestim.task.Internal;

/** One way to look at a scene. An instance may cache what it drew, so it serves one thread. */
public abstract class View {
    private final String name;
    private final String title;

    View(String name, String title) {
        this.name = name;
        this.title = title;
    }

    /** A new instance of each view, in the order of the explorer's panels. */
    public static List<View> all() {
        return Arrays.asList(
                PartnerMap.ofResponders(),
                PartnerMap.ofSenders(),
                new MatrixView(),
                new TraceView(),
                new TrialsView(),
                new DistanceView(),
                new GroupMap());
    }

    /** The matrix with no cell or pair marked. */
    @Internal
    public static View plainMatrix() {
        return new MatrixView(false);
    }

    @Internal
    public static View nextGroups() {
        return new GroupMap();
    }

    /** The value of the key {@code view}. */
    public final String name() {
        return name;
    }

    public final String title() {
        return title;
    }

    /** Draws the view, or the reason why this fit has none. */
    public final void show(Scene scene, Zoom zoom, Figure figure) {
        Optional<String> obstacle = obstacle(scene);
        if (obstacle.isPresent()) {
            figure.notice(title, obstacle.get());
        } else {
            draw(scene, zoom, figure);
        }
    }

    /** Names the cell or pair, where the view is of one, so that several can be exported to one folder. */
    String fileName(Scene scene) {
        return name;
    }

    /** Why this view cannot be drawn, in plain words. */
    Optional<String> obstacle(Scene scene) {
        return Optional.empty();
    }

    abstract void draw(Scene scene, Zoom zoom, Figure figure);

    /** The numbers behind the figure. */
    abstract void writeTable(Scene scene, Path file);
}
