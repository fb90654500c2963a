package org.activestim.formats.text;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import org.activestim.formats.FileErrors;
import org.activestim.formats.Limits;
import org.activestim.task.BadInputException;
import org.activestim.task.Heap;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.BOMInputStream;

/** Text in whatever encoding it was saved: UTF-8, UTF-16 or UTF-32, a Windows code page, gzipped or not. */
public final class TextFile {
    /** Bytes, characters and the string, for a moment all at once. */
    private static final int HEAP_BYTES_PER_BYTE = 5;

    private static final int MOST_UNPACKED_BYTES = 64 << 20;

    private TextFile() {}

    /** The whole text, without a byte-order mark and with every line ending in a line feed alone. A workbook gives its one sheet. */
    public static String read(Path file) {
        try {
            Heap.require(
                    "Reading " + file, HEAP_BYTES_PER_BYTE * (double) Limits.TEXT_BYTES.check(file, Files.size(file)));
            byte[] bytes = Files.readAllBytes(file);
            if (startsWith(bytes, 0x1f, 0x8b)) {
                bytes = unpack(bytes, file);
            }
            if (startsWith(bytes, 'P', 'K', 3, 4) && file.toString().matches("(?is).*\\.xls[xm]")) {
                return Workbook.onlySheetOf(file);
            }
            if (startsWith(bytes, 'P', 'K', 3, 4) || startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0)) {
                throw BadInputException.in(
                        file, "is a workbook or an archive, not text. In Excel, use Save As and choose .xlsx or CSV.");
            }
            String text = decode(bytes);
            if (text.indexOf('\0') >= 0) {
                throw BadInputException.in(file, "is not a text file, or is damaged. Check that it is the right file.");
            }
            return text.indexOf('\r') < 0 ? text : text.replace("\r\n", "\n").replace('\r', '\n');
        } catch (IOException e) {
            throw FileErrors.reading(file, e);
        }
    }

    /** Writes UTF-8. */
    public static void write(Path file, String text) {
        FileErrors.write(file, () -> Files.write(file, text.getBytes(StandardCharsets.UTF_8)));
    }

    private static byte[] unpack(byte[] packed, Path file) throws IOException {
        long size;
        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(packed))) {
            size = IOUtils.skip(in, MOST_UNPACKED_BYTES + 1L);
        }
        if (size > MOST_UNPACKED_BYTES) {
            throw BadInputException.in(file, "expands to more than 64 MB. If it is sound, unpack it first.");
        }
        Heap.require("Reading " + file, HEAP_BYTES_PER_BYTE * (double) size);
        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(packed))) {
            return IOUtils.toByteArray(in, (int) size);
        }
    }

    private static String decode(byte[] bytes) throws IOException {
        ByteOrderMark mark = BOMInputStream.builder()
                .setByteArray(bytes)
                .setByteOrderMarks(
                        ByteOrderMark.UTF_8,
                        ByteOrderMark.UTF_16LE,
                        ByteOrderMark.UTF_16BE,
                        ByteOrderMark.UTF_32LE,
                        ByteOrderMark.UTF_32BE)
                .get()
                .getBOM();
        if (mark != null) {
            return new String(bytes, mark.length(), bytes.length - mark.length(), mark.getCharsetName());
        }
        int[] zeros = new int[2];
        int sample = Math.min(bytes.length, 400);
        for (int at = 0; at < sample; at++) {
            zeros[at % 2] += bytes[at] == 0 ? 1 : 0;
        }
        if (Math.max(zeros[0], zeros[1]) > sample / 4) {
            return new String(bytes, zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE);
        }
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException notUnicode) {
            // Only names and numbers matter, and every Windows code page spells those alike.
            return new String(bytes, Charset.forName("windows-1252"));
        }
    }

    private static boolean startsWith(byte[] bytes, int... start) {
        for (int at = 0; at < start.length; at++) {
            if (at >= bytes.length || bytes[at] != (byte) start[at]) {
                return false;
            }
        }
        return true;
    }
}
