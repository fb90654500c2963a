package org.activestim.holography;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Pattern;
import org.activestim.formats.FileErrors;
import org.activestim.formats.text.TextFile;
import org.activestim.task.BadInputException;

/** A phase look-up table as text: 256 lines, each a grey level, or a phase level and then its grey level. */
final class LookUpTableFile {
    private static final Pattern SEPARATORS = Pattern.compile("[\\s\\u00a0,;\"]+");
    private static final Pattern WHOLE = Pattern.compile("\\d{1,9}(\\.0*)?");
    private static final Pattern WORDS = Pattern.compile("^\\s*#|\\p{L}{2}");
    private static final String CURE = " Give 256 lines, each with a grey level from 0 to 255, alone or after its phase"
            + " level. A table that the SLM's own driver loads is not needed here.";

    private LookUpTableFile() {}

    static byte[] read(Path file) {
        int[] greys = new int[PanelCorrection.LEVELS];
        Arrays.fill(greys, -1);
        int count = 0;
        int columns = 0;
        String[] lines = TextFile.read(file).split("\n", -1);
        for (int line = 0; line < lines.length; line++) {
            boolean decimalCommas = lines[line].contains(";") || lines[line].contains("\t");
            String[] cells = SEPARATORS
                    .splitAsStream(decimalCommas ? lines[line].replace(',', '.') : lines[line])
                    .filter(cell -> !cell.isEmpty())
                    .toArray(String[]::new);
            if (cells.length == 0 || (count == 0 && WORDS.matcher(lines[line]).find())) {
                continue;
            }
            String place = "line " + (line + 1);
            if (cells.length > 2 || (count > 0 && cells.length != columns) || count == greys.length) {
                throw BadInputException.in(file, place + " does not belong in a look-up table." + CURE);
            }
            columns = cells.length;
            int phase = columns == 1 ? count : level(file, place, cells[0]);
            if (greys[phase] >= 0) {
                throw BadInputException.in(file, place + " repeats phase level " + phase + "." + CURE);
            }
            greys[phase] = level(file, place, cells[columns - 1]);
            count++;
        }
        if (count < greys.length) {
            throw BadInputException.in(file, "has " + count + " entries." + CURE);
        }
        if (Arrays.stream(greys).distinct().count() == 1) {
            throw BadInputException.in(file, "gives every phase the same grey level." + CURE);
        }
        byte[] table = new byte[greys.length];
        for (int phase = 0; phase < table.length; phase++) {
            table[phase] = (byte) greys[phase];
        }
        return table;
    }

    private static int level(Path file, String place, String text) {
        if (!WHOLE.matcher(text).matches() || Double.parseDouble(text) >= PanelCorrection.LEVELS) {
            throw BadInputException.in(file, place + " holds " + FileErrors.quote(text) + "." + CURE);
        }
        return (int) Double.parseDouble(text);
    }
}
