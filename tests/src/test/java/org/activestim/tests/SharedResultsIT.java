package org.activestim.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipInputStream;
import org.activestim.fiji.shell.Shell;
import org.activestim.results.ResultFolder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Labs share results, so no command may write where on the disk they were made. */
class SharedResultsIT {
    private static final String USER = "annlee";

    @TempDir
    Path disk;

    /** Each word that starts with @ becomes an absolute path in the experiment's folder. */
    private static void run(Path experiment, String line) {
        ByteArrayOutputStream said = new ByteArrayOutputStream();
        PrintStream stream = new PrintStream(said, true, StandardCharsets.UTF_8);
        String[] words = Stream.of(line.split(" "))
                .map(word -> word.startsWith("@")
                        ? experiment.resolve(word.substring(1)).toString()
                        : word)
                .toArray(String[]::new);
        assertThat(Shell.run(stream, stream, words)).as("%s%n%s", line, said).isZero();
    }

    @Test
    void noFileNamesTheUserAndAMovedFitStillServes() throws IOException {
        Path experiment =
                Files.createDirectories(disk.resolve("home").resolve(USER).resolve("mouse 7"));
        String demo = "demo --circuit hubs --neurons 20 --count 120 --repeats 0";
        run(experiment, demo + " --out @a");
        Files.writeString(experiment.resolve("groups.csv"), "group,roi,remark\n0,1,a\n0,2,b\n1,3,c\n");
        Files.writeString(experiment.resolve("pattern.csv"), "roi,response\n1,1\n");
        String recording = " --suite2p @a/suite2p --stimlog @a/stimlog.csv";
        for (String line : List.of(
                "inspect" + recording + " --out @../inspected",
                "fit" + recording + " --out @fit",
                "fit" + recording + " --shiftframes 4 --out @../../../far",
                "design --trials @fit --groups @groups.csv --count 4 --out @design",
                "analyse --fit @fit --out @analysis",
                "change --before @a --after @fit --out @change",
                "evoke --fit @fit --pattern @pattern.csv --out @evoke",
                "predict --model @fit --groups @groups.csv --out @predict",
                "compare --simulator @fit --count 40 --repeats 1 --out @compare",
                "dynamics" + recording + " --out @dynamics",
                "replay" + recording + " --splits 2 --out @replay",
                "rehearse --neurons 20 --count 40 --out @rehearsal",
                "fit --journal @rehearsal --out @refit")) {
            run(experiment, line);
        }
        try (Stream<Path> files = Files.walk(disk)) {
            assertThat(files.filter(Files::isRegularFile).toList())
                    .hasSizeGreaterThan(100)
                    .filteredOn(file -> textOf(file).contains(USER)
                            || textOf(file).contains(disk.getFileName().toString()))
                    .isEmpty();
        }

        Path moved = Files.move(experiment, disk.resolve("elsewhere"));
        String log = ResultFolder.open(moved.resolve("fit")).settings().get("stimlog");
        assertThat(moved.resolve("fit").resolve(log)).isRegularFile();
        run(moved, "design --trials @fit --count 4 --groupsize 3 --out @again");
    }

    /** With archives unpacked, and without the zeros by which NumPy's strings differ from ASCII. */
    private static String textOf(Path file) {
        try {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            bytes.writeBytes(Files.readAllBytes(file));
            try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
                while (zip.getNextEntry() != null) {
                    zip.transferTo(bytes);
                }
            }
            return bytes.toString(StandardCharsets.ISO_8859_1).replace("\0", "");
        } catch (IOException failure) {
            throw new AssertionError(file.toString(), failure);
        }
    }
}
