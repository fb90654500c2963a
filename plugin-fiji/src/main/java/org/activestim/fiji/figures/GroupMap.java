package org.activestim.fiji.figures;

import java.awt.geom.Rectangle2D;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import org.activestim.figure.ColourBar;
import org.activestim.figure.FieldPlot;
import org.activestim.formats.text.CsvWriter;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Roi;
import org.activestim.recording.Stimulus;

/** The proposed block: how often it would light each cell, with one group's targets ringed. */
final class GroupMap extends View {
    GroupMap() {
        super("groups", "Next groups");
    }

    @Override
    Optional<String> obstacle(Scene scene) {
        return scene.proposal().size() > 0
                ? Optional.empty()
                : Optional.of(
                        "No groups are loaded. Design the next block, or give the results folder of a design as groups.");
    }

    /** Never groups.csv, which is the design's own file and may be in the same folder. */
    @Override
    String fileName(Scene scene) {
        return "next-groups";
    }

    @Override
    void draw(Scene scene, Zoom zoom, Figure figure) {
        Proposal proposal = scene.proposal();
        Stimulus group = proposal.group(scene.group());
        int[] uses = proposal.usesOfEachCell(scene.fit.rois().size());
        int most = Arrays.stream(uses).max().orElse(1);
        Rectangle2D room = figure.heading(
                "Next groups: " + proposal.size() + " proposed",
                "Ringed: the " + group.size() + " targets of group " + proposal.name(scene.group()));
        FieldPlot map = new FieldPlot(
                scene.fit.layout, Vectors.of(uses.length, cell -> uses[cell]), ColourBar.fromZero(most, "Times lit"));
        group.cells().forEach(map::ring);
        figure.showField(
                map,
                room,
                scene,
                zoom,
                cell -> new Spot(
                        scene.fit.rois().name(cell) + " is in " + uses[cell] + " of the proposed groups",
                        now -> now.withCell(cell),
                        now -> now.withPair(cell, now.cell())));
    }

    @Override
    void writeTable(Scene scene, Path file) {
        Proposal proposal = scene.proposal();
        try (CsvWriter table = new CsvWriter(file, "group", "roi", "x", "y", "drive")) {
            for (int index = 0; index < proposal.size(); index++) {
                Stimulus group = proposal.group(index);
                for (int target = 0; target < group.size(); target++) {
                    Roi roi = scene.fit.rois().get(group.cell(target));
                    table.row(
                            proposal.name(index),
                            scene.fit.axes().targetNumber(group.cell(target)),
                            roi.centreXPixels(),
                            roi.centreYPixels(),
                            group.drive(target));
                }
            }
        }
    }
}
