package org.activestim.fiji;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.activestim.fiji.bridge.Catalogue;
import org.activestim.fiji.bridge.OperationType;
import org.activestim.fiji.figures.Export;
import org.activestim.fiji.figures.View;
import org.activestim.fiji.imagej.MenuEntry;
import org.activestim.fiji.workbench.WorkbenchEntry;
import org.junit.jupiter.api.Test;

class MenuTest {
    @Test
    void pluginsConfigListsExactlyTheCommandsOfTheIndex() throws IOException {
        Path config =
                Path.of(System.getProperty("activestim.root", ".."), "plugin-fiji/src/main/resources/plugins.config");
        List<String> lines = Files.readAllLines(config);
        assertThat(lines.get(0))
                .isEqualTo("Plugins>ActiveStim, \"ActiveStim Workbench\", " + WorkbenchEntry.class.getName());
        assertThat(lines.stream()
                        .skip(1)
                        .filter(line -> !line.endsWith("\"-\""))
                        .map(line -> line.replaceFirst("^Plugins>ActiveStim(>[\\w ]+)?, ", "")))
                .containsExactlyInAnyOrderElementsOf(Catalogue.all().stream()
                        .map(type -> "\"" + type.menuLabel() + "\", " + MenuEntry.class.getName() + "(\"" + type.name()
                                + "\")")
                        .toList());
    }

    @Test
    void everyKeyIsDeclaredOnceAndExplained() {
        for (OperationType type : Catalogue.all()) {
            assertThat(type.keys().stream().map(key -> key.name()))
                    .as(type.name())
                    .doesNotHaveDuplicates();
            assertThat(type.keys())
                    .allSatisfy(key -> assertThat(key.label()).as(type.name()).isNotEqualTo(key.name()));
        }
    }

    @Test
    void everyViewOfTheExplorerCanBeExported() {
        assertThat(Catalogue.named("export").key("view").choices())
                .containsAll(View.all().stream().map(View::name).toList())
                .hasSize(View.all().size() + 1)
                .contains(Export.ALL);
    }
}
