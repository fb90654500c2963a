package org.activestim.workflow.serve;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.activestim.loop.journal.ConflictException;
import org.activestim.loop.support.Checks;
import org.activestim.task.BadInputException;
import org.activestim.task.Threads;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.output.NullOutputStream;

/** The HTTP server. It lets in only requests that know the token, come from no other site, and keep to the limits. */
final class LoopbackServer implements AutoCloseable {
    static final int LARGEST_BODY_BYTES = 16 << 20;

    private static final int REQUESTS_PER_SECOND = 2000;
    private static final int THREADS = 16;
    private static final int OUR_FAULT = 500;
    private static final int LAST_PORT = 65535;
    private static final long CLOSING_SECONDS = 3;

    private final HttpServer server;
    private final ExecutorService threads =
            Executors.newFixedThreadPool(THREADS, job -> Threads.daemon("serve", Thread.NORM_PRIORITY, job));
    private final RateLimit rate = new RateLimit(REQUESTS_PER_SECOND, System::nanoTime);
    private final List<String> ownHosts = new ArrayList<>();
    private final String root;
    private boolean opened;

    /** What lies behind the door. */
    interface Service {
        /** {@code name} is what follows the token, and is empty for the page. */
        Answer answer(String method, String name, String query, byte[] body);
    }

    /** A body and its type. */
    static final class Answer {
        private final String type;
        private final byte[] bytes;

        private Answer(String type, String text) {
            this.type = type + "; charset=utf-8";
            bytes = text.getBytes(StandardCharsets.UTF_8);
        }

        static Answer json(JsonElement value) {
            return new Answer("application/json", value.toString());
        }

        static Answer html(String page) {
            return new Answer("text/html", page);
        }
    }

    /** Takes the port, and answers nothing until it is opened. Port 0 is the run's earlier one, or else any. */
    LoopbackServer(String host, int port, Address address) {
        // The JDK's server has no other way to be told. Without the first, each answer waits 40 ms for an ACK;
        // without the second, a client that stalls holds a thread for ever.
        System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
        System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "60");
        InetAddress own = resolve(host);
        server = bind(own, port, port == 0 && address.earlierPort <= LAST_PORT ? address.earlierPort : port);
        String suffix = ":" + server.getAddress().getPort();
        ownHosts.add((host.contains(":") ? "[" + host + "]" : host).toLowerCase(Locale.ROOT) + suffix);
        if (own.isLoopbackAddress()) {
            ownHosts.add("localhost" + suffix);
        }
        root = "/" + address.token;
    }

    String url() {
        return "http://" + ownHosts.get(0) + root;
    }

    boolean isLoopback() {
        return server.getAddress().getAddress().isLoopbackAddress();
    }

    /** {@code faults} hears what went wrong on our side, such as a full disk. */
    void open(Service service, Consumer<String> faults) {
        server.createContext("/", exchange -> {
            try {
                handle(exchange, service, faults);
            } finally {
                exchange.close();
            }
        });
        server.setExecutor(threads);
        server.start();
        opened = true;
    }

    /** Lets the answers under way go out first. */
    @Override
    public void close() {
        if (!opened) {
            server.start(); // one that never ran does not give its port back
        }
        threads.shutdown();
        try {
            threads.awaitTermination(CLOSING_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException impatient) {
            Thread.currentThread().interrupt();
        }
        server.stop(0);
        threads.shutdownNow();
    }

    private void handle(HttpExchange exchange, Service service, Consumer<String> faults) throws IOException {
        try {
            requireOwnSite(exchange.getRequestHeaders());
            String name = nameIn(String.valueOf(exchange.getRequestURI().getRawPath()));
            rate.admit();
            String query = exchange.getRequestURI().getRawQuery();
            send(
                    exchange,
                    200,
                    service.answer(exchange.getRequestMethod(), name, query == null ? "" : query, body(exchange)));
        } catch (HttpRefusal refusal) {
            refuse(exchange, refusal.status, String.valueOf(refusal.getMessage()));
        } catch (ConflictException conflict) {
            refuse(exchange, HttpRefusal.CONFLICT, String.valueOf(conflict.getMessage()));
        } catch (RuntimeException | OutOfMemoryError fault) {
            String message = "A request could not be carried out. " + Checks.describe(fault);
            faults.accept(message);
            refuse(exchange, OUR_FAULT, message);
        }
    }

    /** The Host defeats a site that points its own name at this computer; the others, a page that calls across. */
    private void requireOwnSite(Headers headers) {
        String host = String.valueOf(headers.getFirst("Host")).toLowerCase(Locale.ROOT);
        if (!ownHosts.contains(host)) {
            throw new HttpRefusal(
                    HttpRefusal.FORBIDDEN, "This request names another host. Use the URL as it was printed.");
        }
        String origin = headers.getFirst("Origin");
        String site = headers.getFirst("Sec-Fetch-Site");
        if ((origin != null && !origin.equalsIgnoreCase("http://" + host))
                || (site != null && !site.equals("none") && !site.equals("same-origin"))) {
            throw new HttpRefusal(
                    HttpRefusal.FORBIDDEN, "Other web pages get no answer. Paste the URL into the address bar.");
        }
    }

    private String nameIn(String path) {
        int end = path.indexOf('/', 1);
        String token = end < 0 ? path : path.substring(0, end);
        if (!MessageDigest.isEqual(token.getBytes(StandardCharsets.UTF_8), root.getBytes(StandardCharsets.UTF_8))) {
            throw new HttpRefusal(HttpRefusal.FORBIDDEN, "The token is wrong. Use the whole URL that serve printed.");
        }
        return end < 0 ? "" : path.substring(end + 1);
    }

    private static byte[] body(HttpExchange exchange) throws IOException {
        String declared = exchange.getRequestHeaders().getFirst("Content-Length");
        if (declared == null || Long.parseLong(declared.trim()) <= LARGEST_BODY_BYTES) {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            if (IOUtils.copyLarge(exchange.getRequestBody(), bytes, 0, LARGEST_BODY_BYTES + 1L) <= LARGEST_BODY_BYTES) {
                return bytes.toByteArray();
            }
        }
        throw new HttpRefusal(
                HttpRefusal.TOO_LARGE,
                "The body is over " + (LARGEST_BODY_BYTES >> 20) + " MB. Send fewer frames at a time.");
    }

    private static void refuse(HttpExchange exchange, int status, String message) throws IOException {
        JsonObject error = new JsonObject();
        error.addProperty("error", message);
        send(exchange, status, Answer.json(error));
        if (status != HttpRefusal.FORBIDDEN) {
            // Most clients read no answer until they have sent all, and would see only a broken connection.
            IOUtils.copyLarge(exchange.getRequestBody(), NullOutputStream.INSTANCE, 0, 16L * LARGEST_BODY_BYTES);
        }
    }

    private static void send(HttpExchange exchange, int status, Answer answer) throws IOException {
        Headers headers = exchange.getResponseHeaders();
        headers.set("Content-Type", answer.type);
        headers.set("Cache-Control", "no-store");
        headers.set("X-Content-Type-Options", "nosniff");
        headers.set("X-Frame-Options", "DENY");
        headers.set("Referrer-Policy", "no-referrer");
        boolean bodiless = exchange.getRequestMethod().equals("HEAD");
        exchange.sendResponseHeaders(status, bodiless ? -1 : answer.bytes.length);
        if (!bodiless) {
            exchange.getResponseBody().write(answer.bytes);
            exchange.getResponseBody().flush();
        }
    }

    private static InetAddress resolve(String host) {
        try {
            InetAddress address = InetAddress.getByName(host);
            if (!address.isAnyLocalAddress()) {
                return address;
            }
        } catch (UnknownHostException unknown) {
            throw new BadInputException(
                    "listen is " + host + ", which is no address. Give one of this computer's.", unknown);
        }
        throw new BadInputException(
                "listen is " + host + ", which means every network. Give the one address that the rig uses.");
    }

    private static HttpServer bind(InetAddress own, int port, int preferredPort) {
        try {
            return HttpServer.create(new InetSocketAddress(own, preferredPort), 0);
        } catch (IOException taken) {
            if (preferredPort != port) {
                return bind(own, port, port);
            }
            throw new BadInputException(
                    "Cannot listen on port " + port + " of " + own.getHostAddress() + " (" + taken.getMessage()
                            + "). Give another port, or 0 for any free one, and an address of this computer.",
                    taken);
        }
    }
}
