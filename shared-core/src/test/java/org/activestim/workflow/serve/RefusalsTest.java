package org.activestim.workflow.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URI;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.activestim.loop.decide.RefitSetup;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each refusal has its status and its message, and leaves the journal as it was. */
class RefusalsTest {
    private static final String FRAME = "[" + "5,".repeat(Served.CELLS - 1) + "null]";

    private static Served server;
    private static byte[] journal;

    /** Group 0 was given at frame 100, group 1 was skipped, group 2 is unreported, and frame 3 has come. */
    @BeforeAll
    static void start(@TempDir Path folder) throws Exception {
        server = new Served(folder);
        server.get("next?count=3");
        server.post("given", Map.of("id", 0, "frame", 100, "duration", 3));
        server.post("given", Map.of("id", 1, "skipped", true));
        assertThat(server.send("POST", "frames", "{\"first\": 3, \"traces\": " + FRAME + "}")
                        .status())
                .isEqualTo(200);
        journal = server.journal();
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    GET  | nothing         |                                                | 404 | no such request
                    POST | next            | {}                                             | 405 | with GET
                    GET  | finish          |                                                | 405 | with POST
                    GET  | next?count=0    |                                                | 400 | from 1 to 1000
                    GET  | next?count=1001 |                                                | 400 | from 1 to 1000
                    GET  | next?cont=2     |                                                | 400 | count=k
                    POST | given           |                                                | 400 | not a JSON object
                    POST | given           | {"id": 2, "skipped": true} 7                   | 400 | not a JSON object
                    POST | given           | {"id": 2, "frame": 5}                          | 400 | duration must be given
                    POST | given           | {"id": 2, "frame": 5.5, "duration": 1}         | 400 | whole number
                    POST | given           | {"id": 2, "frame": -1, "duration": 1}          | 400 | whole number
                    POST | given           | {"id": "2", "skipped": true}                   | 400 | whole number
                    POST | given           | {"id": 2, "id": 2}                             | 400 | twice
                    POST | given           | {"id": 2, "skiped": true}                      | 400 | no field
                    POST | given           | {"id": 2, "skipped": true, "frame": 5}         | 400 | either
                    POST | given           | {"id": 2, "frame": 500, "duration": 1000}      | 400 | not milliseconds
                    POST | given           | {"id": 3, "skipped": true}                     | 409 | No group has
                    POST | given           | {"id": 0, "skipped": true}                     | 409 | said otherwise
                    POST | given           | {"id": 0, "frame": 101, "duration": 3}         | 409 | said otherwise
                    POST | given           | {"id": 1, "frame": 5, "duration": 3}           | 409 | was skipped
                    POST | given           | {"id": 2, "frame": 102, "duration": 0}         | 409 | overlap
                    POST | given           | {"id": 2, "frame": 98, "duration": 3}          | 409 | overlap
                    POST | frames          | {"first": 0, "traces": []}                     | 400 | one or more
                    POST | frames          | {"first": 0, "traces": [ROW, [1, 2]]}          | 400 | 2 values
                    POST | frames          | {"first": 0, "traces": [[NaN]]}                | 400 | null
                    POST | frames          | {"first": 0, "traces": [[1e300]]}              | 400 | fluorescence
                    POST | frames          | {"first": 0, "traces": [[[1]]]}                | 400 | fluorescence
                    POST | frames          | {"first": 2, "traces": [ROW, OTHER]}           | 409 | from 4 or later
                    POST | frames          | {"first": 9, "traces": ROW, "neuropil": ROW}   | 409 | every batch
                    POST | frames          | {"first": 9, "count": 1, "pixels": "AAAA"}     | 400 | 48 rows
                    POST | frames          | {"first": 9, "count": 1, "pixels": "!"}        | 400 | Base64
                    POST | finish          | {}                                             | 409 | The run goes on
                    """)
    void aBadRequest(String method, String name, String body, int status, String words) throws Exception {
        String text = body == null ? "" : body.replace("ROW", FRAME).replace("OTHER", FRAME.replace('5', '6'));
        assertRefused(server.send(method, name, text), status, words);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Origin: http://site.example",
                "Origin: null",
                "Host: site.example",
                "Sec-Fetch-Site: cross-site",
                "Sec-Fetch-Site: same-site"
            })
    void anotherSiteEvenWithTheToken(String header) throws Exception {
        Served.Reply reply = server.send("GET", "next", "", header);
        assertRefused(reply, 403, "URL");
        assertThat(reply.head()).doesNotContainIgnoringCase("Access-Control");
    }

    @Test
    void theOwnPageIsAnswered() throws Exception {
        String host = "localhost:" + URI.create(server.url).getPort();
        assertThat(server.send("GET", "", "", "Host: " + host, "Origin: http://" + host, "Sec-Fetch-Site: same-origin")
                        .text())
                .contains("No fit yet");
        assertThat(server.url).matches("http://127\\.0\\.0\\.1:\\d+/[0-9a-f]{32}");
    }

    @Test
    void aWrongToken() throws Exception {
        assertRefused(server.sendTo("/next", "GET", ""), 403, "token");
        assertRefused(server.sendTo("/" + "0".repeat(32) + "/next", "GET", ""), 403, "token");
    }

    @Test
    void aBodyThatIsTooLarge() throws Exception {
        assertRefused(server.send("POST", "frames", " ".repeat(LoopbackServer.LARGEST_BODY_BYTES + 1)), 413, "16 MB");
    }

    @Test
    void aPortThatIsTakenLeavesNoJournal(@TempDir Path other) {
        int port = URI.create(server.url).getPort();
        assertThatThrownBy(() -> new Served(other, settings -> settings.listen("", port), RefitSetup.BAYES))
                .hasMessageContaining("Cannot listen on port " + port);
        assertThat(other.resolve("run")).doesNotExist();
    }

    @Test
    void theRateAllowsABurstAndThenRecovers() {
        AtomicLong nanos = new AtomicLong();
        RateLimit limit = new RateLimit(10, nanos::get);
        for (int request = 0; request < 50; request++) {
            limit.admit();
        }
        assertThatThrownBy(limit::admit).hasMessageContaining("More than 10 requests");
        nanos.set(150_000_000);
        limit.admit();
        assertThatThrownBy(limit::admit).isInstanceOf(HttpRefusal.class);
    }

    private static void assertRefused(Served.Reply reply, int status, String words) throws Exception {
        assertThat(reply.status()).as(reply.text()).isEqualTo(status);
        assertThat(reply.json().get("error").getAsString()).contains(words);
        assertThat(server.journal()).isEqualTo(journal);
    }
}
