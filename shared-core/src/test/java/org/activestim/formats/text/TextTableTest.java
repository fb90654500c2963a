package org.activestim.formats.text;

import static org.activestim.formats.Samples.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextTableTest {
    private static final String CLEAN = "frame,rois,power\n12,3 7,0.5\n1500,0,1\n";
    private static final List<String> EXPECTED = List.of("12 [3, 7] 0.5", "1500 [0] 1.0");

    @TempDir
    Path folder;

    private List<String> read(byte[] bytes) throws IOException {
        Path file = Files.write(folder.resolve("log.csv"), bytes);
        return TextTable.read(file, "frame", "rois", "power").rows().stream()
                .map(row ->
                        row.integer("frame") + " " + Arrays.toString(row.integers("rois")) + " " + row.number("power"))
                .toList();
    }

    private List<String> read(String text) throws IOException {
        return read(text.getBytes(StandardCharsets.UTF_8));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                CLEAN,
                "frame,rois,power\n\uff11\uff12,3 \uff17,0\uff0e5\n1500,0,1\n",
                "frame;rois;power\n12;3 7;0,5\n1500;0;1\n",
                "frame;rois;power\n12,0;3,0 7,0;0,5\n1500,0;0,0;1,0\n",
                "frame;rois;power\n12;3,7;0,5\n1500;0;1\n",
                "sep=;\r\nframe;rois;power\r\n12;3 7;0,5\r\n1500;0;1",
                "frame\trois\tpower\r12\t3, 7\t.5\r1500\t0\t1\r",
                " FRAME , Rois ,POWER\n 12 , 3  7 ,\u00a00.5\n\n,,\n1500,0,1\n\n",
                "Mouse 7, frame rate 30 \"Hz\nFrame: 12\n\nframe,rois,power\n12,3 7,0.5\n1500,0,1\n",
                ",frame,rois,power\n0,12.0,\"[3, 7]\",0.5\n1,1500.0,[0],1.0\n",
                "\"frame\" \"rois\" \"power\"\n\"1\" 12 \"c(3, 7)\" 0.5\n\"2\" 1500 \"0\" 1\n",
                "frame,rois,power\n12,[3, 7],0.5\n1500,(0,),1\n",
                "frame,rois,power\n12,\"[np.int64(3), np.int64(7)]\",0.5\n1500,[0.],1\n",
                "frame,rois,power\n12,\"[ 3\n 7]\",0.5\n\"1,500\",\"array([0], dtype=int32)\",1\n",
                "# frame rois power\n1.2e+01   [3 7]  5e-01\n# paused\n1.5e+03 0 1\n",
                "power,note,rois,frame,\n0.5,\"a, \"\"b\"\"\",3;7,12,\n1,5\" tube (old,0,1500,\n",
                "frame,rois,power\n12,3 7,0.5\nframe,rois,power\n1500,0,1\n"
            })
    void everyWayOfSavingGivesTheCleanResult(String text) throws IOException {
        assertThat(read(text)).isEqualTo(EXPECTED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "windows-1252"})
    void everyEncodingGivesTheCleanResult(String name) throws IOException {
        String titled = "Souris n\u00b0 7, 20 \u00b5m\n" + CLEAN;
        if (name.startsWith("UTF")) {
            assertThat(read(("\ufeff" + CLEAN).getBytes(name))).isEqualTo(EXPECTED);
        }
        if (!name.startsWith("UTF-32")) {
            assertThat(read(titled.getBytes(name))).isEqualTo(EXPECTED);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "frame;rois;power/12;3;1/15;0;1.500 # line 3 # thousands separator",
                "frame,rois,power/950,3,1/1.000,0,1 # line 3 # thousands separator",
                "frame,rois,power/12,3,0,5 # line 2 # 4 cells",
                "title//frame,rois,power/12,3,1//13.5,3,1 # line 6 # whole number",
                "frame,rois,power/12,3,full # \"full\" in column \"power\" # not a number",
                "frame,rois,power/12,[1 2 ... 9],1 # line 2 # shortened",
                "frame,rois,power/,3,1 # line 2 # is empty",
                "frame,rois,power/12,\"3,1 # line 2 # never closed",
                "frame,rois,Power,power/12,3,1,1 # line 1 # exactly one column named power",
                "frame,rois,power/12,3,1/1500,1 # last line # cut short",
                "12,3,1 # 12,3,1 # names its columns"
            })
    void whatIsAmbiguousOrWrongIsRefusedWithItsPlace(String text, String place, String cause) {
        assertRefused(() -> read(text.replace('/', '\n')), "log.csv", place, cause);
    }

    @Test
    void aWorkbookIsToldApartFromText() {
        assertRefused(() -> read(new byte[] {'P', 'K', 3, 4, 0}), "Save As", "CSV");
    }

    @Test
    void listsOfDecimalsFollowTheirMarks() {
        List<TableRow> rows = TextTable.parse(folder, "n;x\n1;1,5 2,25\n2;[1.5, 2.25]\n3;[1,2,3]\n4;1,5\n", "x")
                .rows();
        assertThat(rows.stream().map(row -> row.numbers("x")))
                .containsExactly(
                        new double[] {1.5, 2.25}, new double[] {1.5, 2.25}, new double[] {1, 2, 3}, new double[] {1.5});
    }

    @Test
    void writtenTextStaysTextAndNumbersIgnoreTheLocale() throws IOException {
        Locale usual = Locale.getDefault();
        Locale.setDefault(Locale.forLanguageTag("tr-TR"));
        try (CsvWriter csv = new CsvWriter(folder.resolve("out.csv"), "a", "b", "c")) {
            csv.row("=1+1", "-2, \"x\"", " @SUM(A1)");
            csv.row(-1234.5, Double.NaN, -3);
            assertThat(read(CLEAN.toUpperCase(Locale.ROOT))).isEqualTo(EXPECTED);
        } finally {
            Locale.setDefault(usual);
        }
        assertThat(folder.resolve("out.csv")).hasContent("a,b,c\n'=1+1,\"'-2, \"\"x\"\"\",' @SUM(A1)\n-1234.5,,-3\n");
    }
}
