package org.activestim.formats.export;

import static org.activestim.formats.Samples.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.activestim.SharedData;
import org.activestim.formats.Samples;
import org.activestim.formats.json.Json;
import org.activestim.formats.json.JsonFields;
import org.activestim.formats.output.OutputFolder;
import org.activestim.formats.stimlog.LogFile;
import org.activestim.formats.stimlog.LogOptions;
import org.activestim.formats.suite2p.Suite2p;
import org.activestim.formats.text.TextFile;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.Recording;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.recording.Segmentation;
import org.activestim.recording.Stimulus;
import org.activestim.results.files.FieldFile;
import org.activestim.task.Progress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RigExportTest {
    private static final List<Stimulus> BLOCK =
            List.of(Stimulus.of(1, 4), Stimulus.BLANK, Stimulus.of(2), Stimulus.of(1, 4), Stimulus.of(0, 3));

    @TempDir
    Path folder;

    private String export(List<Stimulus> block, Segmentation segmentation, Path... templates) {
        try (OutputFolder out = OutputFolder.open(folder, true)) {
            List<String> notes = RigExport.modelledOn(List.of(templates)).write(block, segmentation, out);
            out.commit(Progress.SILENT);
            return String.join(" ", notes);
        }
    }

    private List<Stimulus> readBack(String log, Segmentation segmentation, LogOptions.Builder options) {
        int[] files = IntStream.range(0, 10).map(file -> 100).toArray();
        Recording recording = Recording.builder(
                        segmentation, new float[segmentation.cells().size()][1000])
                .frameRateHertz(20)
                .framesPerFile(files)
                .build();
        return LogFile.open(folder.resolve(log))
                .resolve(recording, options.build())
                .stimuli();
    }

    private List<Stimulus> readSeries(Segmentation segmentation) {
        return readBack(
                "prairieview/series.xml",
                segmentation,
                LogOptions.builder().environment(folder.resolve("prairieview/scale.csv")));
    }

    private JsonFields stimulusField(int group) {
        return Json.read(folder.resolve("scanimage/group000" + group + ".roi"))
                .objects("rois")
                .get(1)
                .object("scanfields");
    }

    @Test
    void scanImageGroupsReadBackWithTheirDrives() {
        List<Stimulus> block = new ArrayList<>(BLOCK);
        block.add(Stimulus.fromDrives(new double[] {0, 0.5, 0.25, 0, 0}));
        export(block, Samples.segmentation(), Samples.file("header.txt"));
        assertThat(readBack("scanimage/planned_header.txt", Samples.segmentation(), LogOptions.builder()))
                .isEqualTo(block);
        assertThat(folder.resolve("scanimage/sequence.txt")).hasContent("1\n2\n3\n1\n4\n5\n");
    }

    @Test
    void scanImageGroupsKeepTheSpiralAndNeverGiveACellMorePower() {
        List<Stimulus> block = new ArrayList<>(BLOCK);
        block.add(Stimulus.of(0, 1, 2, 3));
        String notes = export(block, Samples.segmentation(), Samples.file("header.txt"));
        assertThat(IntStream.rangeClosed(1, 5)
                        .mapToObj(group -> stimulusField(group).numbers("powers")[1]))
                .containsExactly(30.0, 0.0, 15.0, 30.0, 30.0);
        assertThat(notes).contains("lowered", "never raised", "spread wider");
        // Cells 0 and 3 are the template's own targets.
        assertThat(stimulusField(4).numbers("centerXY")).containsExactly(new double[] {-2.975, 0.025}, within(1e-9));
        assertThat(stimulusField(4).raw().get("slmPattern").getAsJsonArray().get(1).getAsJsonArray().asList().stream()
                        .mapToDouble(JsonElement::getAsDouble)
                        .toArray())
                .containsExactly(new double[] {1.5, 2, 7, 1}, within(1e-9));
        assertThat(stimulusField(1).numbers("sizeXY")).containsExactly(0.3, 0.3);
        assertThat(stimulusField(1).integer("repetitions")).isEqualTo(10);
        assertThat(IntStream.rangeClosed(1, 5)
                        .mapToObj(group -> Json.read(folder.resolve("scanimage/group000" + group + ".roi"))
                                .text("roiUuid")))
                .doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @ValueSource(strings = {"run-MarkPoints.xml points.gpl saved-series.xml", "points.gpl saved-series.xml rig.env"})
    void prairieViewFilesReadBackAndKeepTheRigsSettings(String names) {
        export(
                BLOCK,
                Samples.segmentation(),
                Stream.of(names.split(" ")).map(Samples::file).toArray(Path[]::new));
        assertThat(readSeries(Samples.segmentation())).isEqualTo(BLOCK);
        assertThat(TextFile.read(folder.resolve("prairieview/points.gpl")))
                .contains(
                        "X=\"1.525\" Y=\"-1.05\" Name=\"ROI 5\" Index=\"4\"",
                        "Laser &amp; Co",
                        "SpiralSize=\"0.31\"",
                        "Indices=\"1,4\"");
        assertThat(TextFile.read(folder.resolve("prairieview/series.xml")))
                .contains(
                        "Iterations=\"1\"",
                        "Points=\"Group 1\" Indices=\"2, 5\"",
                        "Power=\"5.33333333333\"",
                        "Power=\"0\"")
                .doesNotContain("<Point ");
    }

    @Test
    void whatCouldAimTheLaserWronglyIsRefused() {
        Path points = Samples.file("points.gpl");
        Path series = Samples.file("saved-series.xml");
        Path header = Samples.file("header.txt");
        List<Stimulus> both = List.of(Stimulus.of(0, 1));
        Rois elsewhere = new Rois(List.of(Roi.at(0, 0, 150, 50), Roi.at(1, 0, 170, 50)));
        Rois layered = new Rois(List.of(Roi.at(0, 0, 20, 20), Roi.at(1, 1, 50, 20)));
        FieldOfView field = FieldOfView.of(200, 100);
        assertRefused(() -> RigExport.modelledOn(List.of(points)), "MarkPoints series");
        assertRefused(() -> RigExport.modelledOn(List.of(points, series)), ".env");
        assertRefused(
                () -> export(both, Segmentation.of(elsewhere, field), points, series, Samples.file("rig.env")),
                "which way");
        assertRefused(
                () -> export(both, Segmentation.of(elsewhere, FieldOfView.of(512, 512)), header),
                "200 x 100",
                "512 x 512");
        assertRefused(() -> export(both, Segmentation.of(layered, field), header), "several planes");
        assertRefused(() -> export(both, Segmentation.of(Rois.numbered(2), field), header), "positions");
    }

    @Test
    void exportsHaveTheStructureOfTheRealFiles() {
        Segmentation cells =
                Suite2p.open(SharedData.resolve("suite2p-calscipy")).segmentation();
        List<Stimulus> block = List.of(Stimulus.of(1, 5, 9, 20), Stimulus.of(0, 2, 28, 29));
        Path header = SharedData.resolve("scanimage-aind/example_metadata.txt.gz");
        export(block, cells, header);
        assertThat(readBack("scanimage/planned_header.txt", cells, LogOptions.builder()))
                .isEqualTo(block);
        String text = TextFile.read(header);
        JsonFields real = Json.parse(header, text.substring(text.indexOf("\n{")))
                .object("RoiGroups")
                .objects("photostimRoiGroups")
                .get(0);
        assertThat(keysOf(Json.read(folder.resolve("scanimage/group0001.roi"))
                        .raw()
                        .toString()))
                .isEqualTo(keysOf(real.raw().toString()));
        Path points = SharedData.resolve("bruker-calscipy/saved_gpl.gpl");
        Path series = SharedData.resolve("bruker-calscipy/saved_series.xml");
        export(
                block,
                cells,
                points,
                series,
                Samples.write(folder.resolve("volts.csv"), "left,right,top,bottom\n-7.6,7.6,-8.3,8.3\n"));
        assertThat(readSeries(cells)).isEqualTo(block);
        assertThat(tagsOf(folder.resolve("prairieview/points.gpl"))).isEqualTo(tagsOf(points));
        assertThat(tagsOf(folder.resolve("prairieview/series.xml"))).isEqualTo(tagsOf(series));
    }

    private static List<String> keysOf(String json) {
        return Pattern.compile("\"\\w+\":")
                .matcher(json)
                .results()
                .map(key -> key.group())
                .toList();
    }

    /** Each kind of tag with its attributes in order, without their values. */
    private static List<String> tagsOf(Path xml) {
        return TextFile.read(xml)
                .lines()
                .map(line -> line.replaceAll("=\"[^\"]*\"| (?=/>)", ""))
                .distinct()
                .toList();
    }

    @Test
    void anExportAimsInTheRawImage() {
        Segmentation plain = Samples.segmentation();
        Segmentation moved = new Segmentation(
                plain.cells(), plain.others(), Map.of(), plain.field().withRegistrationShift(0, 30, 0));
        // Cell 0 lay where the registered image has cell 1.
        assertThat(export(List.of(Stimulus.of(0), Stimulus.of(3)), moved, Samples.file("header.txt")))
                .contains("30 pixels further in x");
        assertThat(readBack("scanimage/planned_header.txt", plain, LogOptions.builder()))
                .containsExactly(Stimulus.of(1), Stimulus.BLANK);
        assertThat(readBack("scanimage/planned_header.txt", moved, LogOptions.builder()))
                .containsExactly(Stimulus.of(0), Stimulus.of(3));
        export(
                List.of(Stimulus.of(0, 1)),
                moved,
                Samples.file("points.gpl"),
                Samples.file("run-MarkPoints.xml"),
                Samples.file("saved-series.xml"));
        assertThat(readSeries(plain)).containsExactly(Stimulus.of(1, 2));

        FieldFile.write(folder.resolve("field.npz"), moved.cells(), moved.field());
        assertThat(FieldFile.read(folder.resolve("field.npz"), moved.cells().numbers())
                        .field()
                        .registrationShiftPixels(0))
                .containsExactly(30, 0);
    }
}
