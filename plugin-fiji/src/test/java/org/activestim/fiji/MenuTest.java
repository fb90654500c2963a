package org.activestim.fiji;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.activestim.fiji.bridge.Catalogue;
import org.activestim.fiji.bridge.OperationType;
import org.activestim.fiji.figures.Export;
import org.activestim.fiji.figures.View;
import org.activestim.fiji.imagej.MenuEntry;
import org.junit.jupiter.api.Test;

class MenuTest {
    @Test
    void pluginsConfigListsExactlyTheCommandsOfTheIndex() throws IOException {
        Path config =
                Path.of(System.getProperty("activestim.root", ".."), "plugin-fiji/src/main/resources/plugins.config");
        assertThat(Files.readAllLines(config).stream().filter(line -> !line.endsWith("\"-\"")))
                .containsExactlyInAnyOrderElementsOf(Catalogue.all().stream()
                        .map(type -> "Plugins>ActiveStim, \"" + type.menuLabel() + "\", " + MenuEntry.class.getName()
                                + "(\"" + type.name() + "\")")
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
