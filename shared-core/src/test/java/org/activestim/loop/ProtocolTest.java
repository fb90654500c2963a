package org.activestim.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.activestim.task.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProtocolTest {
    /** As the first version wrote it, less the settings that were at their defaults. */
    private static final String SAMPLE = """
            {"version": 1, "cellMilliwatts": 4.5, "groupSize": 20, "targetRois": [3, 8], "seed": 9007199254740993,
             "limits": {"cellMilliwatts": 6, "totalMilliwatts": 300, "averageMilliwatts": 50, "pulseMillis": 200,
                        "restSeconds": 2}}
            """;

    @Test
    void theFirstVersionOpensAndSurvivesSavingAgain() {
        Protocol protocol = Protocol.fromJson(Protocol.fromJson(SAMPLE, "a").toJson(), "b");

        assertThat(protocol.cellMilliwatts()).isEqualTo(4.5);
        assertThat(protocol.targetRois()).containsExactly(3, 8);
        assertThat(protocol.seed()).isEqualTo(9007199254740993L);
        assertThat(protocol.limits().restSeconds()).isEqualTo(2);
        assertThat(protocol.limits().averagingSeconds()).isEqualTo(10);
        assertThat(protocol.trialMillis()).isEqualTo(750);
    }

    @Test
    void aProtocolDoesNotChangeWithItsBuilder() {
        Protocol.Builder builder = Protocol.fromJson(SAMPLE, "a").toBuilder();
        Protocol protocol = builder.build();
        builder.groupSize(5);
        protocol.targetRois()[0] = 7;
        protocol.toBuilder().groupSize(6);

        assertThat(protocol.groupSize()).isEqualTo(20);
        assertThat(protocol.targetRois()).containsExactly(3, 8);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "version": 1           | "version": 4            | newer ActiveStim
            "version": 1,          | ' '                     | not a protocol
            "groupSize"            | "groupsize"             | "groupsize" is not a setting
            "groupSize": 20        | "groupSize": 2.5        | wrong kind
            "groupSize": 20        | "groupSize": null       | has no value
            "groupSize": 20        | "groupSize": 100        | limit on total power
            "groupSize": 20        | "groupSize": 60         | average at least 54 mW
            "groupSize": 20        | "pulseMillis": 190      | 15 ms under its limit
            "groupSize": 20        | "trialMillis": 160      | no time for a response
            "groupSize": 20        | "policy": "best"        | no policy called
            "groupSize": 20        | "tracksMotion": "yes"   | wrong kind
            "cellMilliwatts": 4.5, | ' '                     | power per cell has no default
            "cellMilliwatts": 4.5  | "cellMilliwatts": 7     | over its limit of 6 mW
            "restSeconds": 2       | "averagingSeconds": 2   | rest per cell has no default
            "restSeconds": 2       | "restSeconds": -1       | 0 or more
            "restSeconds": 2       | "restSeconds": 1e30     | at most
            }}                     | }                       | not a protocol
            """)
    void aBadProtocolIsRefusedByName(String good, String bad, String words) {
        assertThatThrownBy(() -> Protocol.fromJson(SAMPLE.replace(good, bad), "mine.json"))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("mine.json: ")
                .hasMessageContaining(words);
    }
}
