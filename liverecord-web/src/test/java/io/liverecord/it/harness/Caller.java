package io.liverecord.it.harness;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/**
 * Someone who makes requests and opens sockets, with the same headers each time. Paths are relative to the context
 * root. A body is as for {@link TestJson#text}, or null.
 */
public final class Caller {
    private static final HttpClient HTTP = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();

    private final URI base;
    private final Map<String, String> headers;

    Caller(URI base, Map<String, String> headers) {
        this.base = base;
        this.headers = headers;
    }

    /** The same caller with one more header, such as {@code Origin}. */
    public Caller with(String header, String value) {
        Map<String, String> more = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        more.putAll(headers);
        more.put(header, value);
        return new Caller(base, more);
    }

    public Reply get(String path) {
        return send("GET", path, null);
    }

    public Reply post(String path, Object body) {
        return send("POST", path, body);
    }

    public Reply put(String path, Object body) {
        return send("PUT", path, body);
    }

    public Reply patch(String path, Object body) {
        return send("PATCH", path, body);
    }

    public Reply delete(String path) {
        return send("DELETE", path, null);
    }

    public Reply send(String method, String path, Object body) {
        HttpRequest.Builder request = HttpRequest.newBuilder(base.resolve(path))
                .timeout(OnServer.PATIENCE.multipliedBy(2))
                .method(method, body == null ? BodyPublishers.noBody() : BodyPublishers.ofString(TestJson.text(body)));
        if (body != null) {
            request.header("Content-Type", "application/json");
        }
        headers.forEach(request::setHeader);
        try {
            HttpResponse<String> response = HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
            return new Reply(response.statusCode(), response.headers(), response.body());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }

    /** Invalidates the HTTP session. */
    public void signOut() {
        delete("api/harness/session").ok();
    }

    /** Calls {@code request.logout()} and leaves the HTTP session alive. */
    public void logOutKeepingSession() {
        post("api/harness/session/logout", null).ok();
    }

    /** Lets the HTTP session lapse after that long without a request. */
    public void setSessionTimeout(int seconds) {
        post("api/harness/session/timeout/" + seconds, null).ok();
    }

    /** Opens LiveRecord's socket and waits for its welcome. */
    public CableSocket cable() {
        CableSocket socket = socket("live-record/cable", "actioncable-v1-json");
        socket.awaitType("welcome");
        return socket;
    }

    /**
     * Opens any socket.
     *
     * @throws CableSocket.Refused when the handshake gets another status than 101
     */
    public CableSocket socket(String path, String... subprotocols) {
        WebSocket.Builder builder = HTTP.newWebSocketBuilder().connectTimeout(OnServer.PATIENCE);
        headers.forEach(builder::header);
        if (subprotocols.length > 0) {
            builder.subprotocols(subprotocols[0], Arrays.copyOfRange(subprotocols, 1, subprotocols.length));
        }
        return CableSocket.open(
                builder, URI.create(base.resolve(path).toString().replaceFirst("^http", "ws")));
    }
}
