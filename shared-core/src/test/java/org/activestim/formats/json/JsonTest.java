package org.activestim.formats.json;

import static org.activestim.formats.Samples.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import org.activestim.formats.text.TextFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JsonTest {
    @TempDir
    Path folder;

    @Test
    void aDocumentReadsBackWithNanAsNull() {
        JsonObject document = Json.versioned("kind", 2);
        document.add("values", Json.array(1.5, Double.NaN));
        document.addProperty("name", "<souris \u00e9>");
        Path file = folder.resolve("a.json");
        Json.write(file, document);
        JsonFields fields = Json.readVersioned(file, "kind", 2);
        assertThat(fields.numbers("values")).isEqualTo(new double[] {1.5, Double.NaN});
        assertThat(fields.text("name")).isEqualTo("<souris \u00e9>");
        assertThat(TextFile.read(file)).doesNotContain("NaN");
        assertRefused(() -> Json.readVersioned(file, "kind", 1), "newer ActiveStim", "version 2");
        assertRefused(() -> Json.readVersioned(file, "other", 2), "\"other\"", "\"kind\"");
    }

    @Test
    void faultsNameTheirPlace() {
        JsonFields fields = Json.parse(folder, "{\"a\": [{\"n\": 1.5}]}");
        assertRefused(() -> fields.objects("a").get(0).integer("n"), "\"a[0].n\"", "whole number");
        assertRefused(() -> fields.number("b"), "\"b\" is missing");
        assertRefused(() -> Json.parse(folder, "{\n\"a\": [1,"), "line 2");
    }
}
