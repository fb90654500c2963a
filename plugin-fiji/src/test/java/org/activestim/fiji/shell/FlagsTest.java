package org.activestim.fiji.shell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.activestim.fiji.bridge.Sample;
import org.activestim.task.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FlagsTest {
    private static String parse(String line) {
        return new Flags(Sample.TYPE).parse(line.split(" ")).toString();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --out o                                        | [] 3 null null 1 bayes null true o false
            --suite2p a b --overwrite --out=o --suite2p c  | [a, b, c] 3 null null 1 bayes null true o true
            --out o --rank 12.0 --maxrank 1e2 --shift -2.5 | [] 12 100 -2.5 1 bayes null true o false
            --out o --seed 9007199254740993 --align no     | [] 3 null null 9007199254740993 bayes null false o false
            --out @o --estimator LeastSquares --note ${x}  | [] 3 null null 1 leastsquares ${x} true @o false
            """)
    void readsValuesAndKeepsDefaults(String line, String expected) {
        assertThat(parse(line)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --out o --rank abc           | rank must be a whole number, not "abc"
            --out o --rank 2.7           | rank must be a whole number, not "2.7"
            --out o --rank 51            | rank must be from 1 to 50
            --out o --maxrank 4294967297 | too large
            --out o --shift 1,5          | decimals follow a point
            --out o --shift NaN          | shift must be a number
            --out o --shift 3d           | shift must be a number
            --out o --shift 1e999        | too large
            --out o --align maybe        | align must be true or false
            --out o --estimator lasso    | one of bayes, leastsquares
            --out o --rnak 2             | Did you mean rank?
            --out o --max-rank 2         | Did you mean maxrank?
            --out o --colour red         | Its keys are suite2p, rank,
            --out o --rank 2 --rank 3    | rank is given 2 times
            --out my folder              | "folder" belongs to no key
            --rank --out o               | --rank needs a value
            --rank 2                     | out is missing
            --out=                       | out is empty
            """)
    void refusesWhatItCannotReadExactly(String line, String message) {
        assertThatThrownBy(() -> parse(line))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void helpGivesEveryKeyWithItsBoundsAndDefault() {
        assertThat(new Flags(Sample.TYPE).help())
                .contains("Uses 100% of the kinds.", "--suite2p FOLDER...", "From 1 to 50. Default: 3.", "Required.");
    }
}
