package org.activestim.fiji.imagej;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.activestim.fiji.bridge.Catalogue;
import org.junit.jupiter.api.Test;

class CureTest {
    private static final Answers USUAL = Answers.defaults(Catalogue.named("fit"));

    private static List<String> labels(String words, Answers answers) {
        return Cure.in(words, answers).stream().map(Cure::label).toList();
    }

    @Test
    void aCureChangesItsKeyAndNoOther() {
        Answers cured = Cure.in("The ROIs run from 0 to 9. If the log counts from 1, set firstroi=1.", USUAL)
                .get(0)
                .applyTo(USUAL);
        assertThat(cured.texts()).isEqualTo(USUAL.with("firstroi", "1").texts());
        assertThat(labels("Set framerate=29.97 and run again.", USUAL)).containsExactly("Set framerate=29.97");
        assertThat(labels("Choose another out folder, or set overwrite to replace them.", USUAL))
                .containsExactly("Set overwrite");
    }

    @Test
    void alternativesGetAButtonEachWithWhatTheyShare() {
        assertThat(labels(
                        "Set firstframe=1 if the log counts frames from 1, or else shiftframes=-1, and duration=4 and run again.",
                        USUAL))
                .containsExactly("Set firstframe=1 and duration=4", "Set shiftframes=-1 and duration=4");
        assertThat(labels("If each counts anew, set restart=folders or restart=files; otherwise stop.", USUAL))
                .containsExactly("Set restart=folders", "Set restart=files");
    }

    @Test
    void clearingRestoresTheDefault() {
        Answers wrong = USUAL.with("swapxy", "true").with("firstroi", "1");
        assertThat(Cure.in("x and y are not swapped. Clear swapxy and run again.", wrong)
                        .get(0)
                        .applyTo(wrong)
                        .text("swapxy"))
                .isEqualTo("false");
        assertThat(Cure.in("Leave out firstroi=1.", wrong).get(0).applyTo(wrong).text("firstroi"))
                .isEqualTo("0");
    }

    @Test
    void wordsThatNameNoUsableChangeGetNoButton() {
        for (String words : List.of(
                "Set firstroi=0.",
                "Set firstroi=7.",
                "Set colour=red.",
                "Check the window, and set seed.",
                "D:/data/seed=3/log.csv is empty.",
                "Set restart=never.")) {
            assertThat(labels(words, USUAL)).as(words).isEmpty();
        }
    }
}
