package org.activestim.fiji.imagej;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ij.macro.Interpreter;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.activestim.fiji.bridge.Sample;
import org.activestim.task.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MacroOptionsTest {
    private static Sample parse(String options) {
        return (Sample) Sample.TYPE.with(MacroOptions.parse(Sample.TYPE, options));
    }

    @Test
    void findsNoKeyInsideAnotherKeyOrAPath() {
        assertThat(parse("maxrank=9 suite2p=[mouse [7] rank=5 overwrite] suite2p=b OUT=o "))
                .hasToString("[mouse [7] rank=5 overwrite, b] 3 9 null 1 bayes null true o false");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            out=[o            | never closed
            out=mouse 7/fit   | Put [ ] round a path with spaces
            out=o rank        | rank needs a value
            out=o rank = 2    | rank needs a value
            out=o max_rank=2  | Did you mean maxrank?
            out=o rank=2.7    | whole number
            """)
    void refusesWhatImageJWouldMisread(String options, String message) {
        assertThatThrownBy(() -> parse(options))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void recordsThePlainKeysAndTheAdvancedOnesThatChanged() {
        assertThat(MacroRecorder.line(Sample.TYPE, parse("out=[my fit] overwrite align=false shift=1e-4")))
                .isEqualTo("run(\"ActiveStim Sample...\","
                        + " \"rank=3 shift=0.0001 estimator=bayes align=false out=[my fit] overwrite\");");
    }

    @Property(tries = 300, seed = "1")
    void anyTextSurvivesTheRecorderAndImageJsInterpreter(
            @ForAll
                    @StringLength(min = 1, max = 12)
                    @Chars({'a', ' ', '[', ']', '\'', '"', '\\', '=', '\n', ';', '\u00e9'})
                    String text) {
        Sample recorded = parse("out=o");
        recorded.note = text;
        String line = MacroRecorder.line(Sample.TYPE, recorded);
        String literal = line.substring(line.indexOf(", ") + 2, line.length() - 2);
        assertThat(parse(new Interpreter().run("return " + literal + ";", "")).note)
                .isEqualTo(text);
    }
}
