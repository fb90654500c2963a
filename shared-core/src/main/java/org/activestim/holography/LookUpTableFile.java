package org.activestim.holography;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;
import org.activestim.formats.FileErrors;
import org.activestim.formats.text.TextFile;
import org.activestim.task.BadInputException;

/** A phase look-up table as text: 256 lines, each a grey level, or a phase level and then its grey level. */
final class LookUpTableFile {
    private static final Pattern SEPARATORS = Pattern.compile("[\\s\\u00a0,;\"]+");
    private static final Pattern NUMBER = Pattern.compile("\\+?\\d+(\\.\\d*)?([eE][-+]?\\d+)?");
    private static final Pattern GREY = Pattern.compile("gr[ae]y");
    private static final String CURE = " Give 256 lines, each with a grey level from 0 to 255, alone or after its phase"
            + " level. A table that the SLM's own driver loads is not needed here.";

    private final Path file;
    private final int[] greys = new int[PanelCorrection.LEVELS];
    private int count;
    private int columns;
    private boolean greyFirst;

    private LookUpTableFile(Path file) {
        this.file = file;
        Arrays.fill(greys, -1);
    }

    static byte[] read(Path file) {
        LookUpTableFile table = new LookUpTableFile(file);
        String[] lines = TextFile.read(file).split("\n", -1);
        for (int line = 0; line < lines.length; line++) {
            boolean decimalCommas = lines[line].contains(";") || lines[line].contains("\t");
            String[] cells = SEPARATORS
                    .splitAsStream(decimalCommas ? lines[line].replace(',', '.') : lines[line])
                    .filter(cell -> !cell.isEmpty())
                    .toArray(String[]::new);
            if (cells.length > 0
                    && table.count == 0
                    && !NUMBER.matcher(cells[0]).matches()) {
                table.readHeading(cells);
            } else if (cells.length > 0) {
                table.readEntry("line " + (line + 1), cells);
            }
        }
        return table.bytes();
    }

    /** A header that names both columns says their order, and that both must be there. */
    private void readHeading(String[] cells) {
        String first = cells[0].toLowerCase(Locale.ROOT);
        String last = cells[cells.length - 1].toLowerCase(Locale.ROOT);
        greyFirst = GREY.matcher(first).find() && last.contains("phase");
        boolean phaseFirst = first.contains("phase")
                && (cells.length == 1 || GREY.matcher(last).find());
        columns = cells.length <= 2 && (greyFirst || phaseFirst) ? 2 : 0;
    }

    private void readEntry(String place, String[] cells) {
        if (cells.length > 2 || (columns > 0 && cells.length != columns)) {
            throw BadInputException.in(
                    file, place + " has too " + (cells.length == 1 ? "few" : "many") + " values." + CURE);
        }
        if (count == greys.length) {
            throw BadInputException.in(file, place + " comes after the 256th entry." + CURE);
        }
        columns = cells.length;
        int phase = columns == 1 ? count : level(place, cells[greyFirst ? 1 : 0]);
        if (greys[phase] >= 0) {
            throw BadInputException.in(file, place + " repeats phase level " + phase + "." + CURE);
        }
        greys[phase] = level(place, cells[greyFirst ? 0 : columns - 1]);
        count++;
    }

    private int level(String place, String text) {
        double level = NUMBER.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN;
        if (level != (int) level || level >= PanelCorrection.LEVELS) {
            throw BadInputException.in(file, place + " holds " + FileErrors.quote(text) + "." + CURE);
        }
        return (int) level;
    }

    private byte[] bytes() {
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
}
