package io.liverecord.test;

import jakarta.json.Json;
import jakarta.json.JsonArray;
import jakarta.json.JsonObject;
import jakarta.json.JsonValue;
import jakarta.json.bind.Jsonb;
import jakarta.json.bind.JsonbBuilder;
import java.io.StringReader;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** An Action Cable socket that is subscribed to the sync channel, and carries its operations. */
final class SyncSocket {
    private static final String CHANNEL = "{\"channel\":\"LiveRecord::SyncChannel\",\"version\":1}";
    private static final HttpClient HTTP = HttpClient.newHttpClient();
    private static final Jsonb JSON = JsonbBuilder.create();

    private final WebSocket socket;
    private final BlockingQueue<String> frames;
    private final Deque<JsonValue> operations = new ArrayDeque<>();
    private @Nullable String ended;

    private SyncSocket(WebSocket socket, BlockingQueue<String> frames) {
        this.socket = socket;
        this.frames = frames;
    }

    static SyncSocket open(URI application, Map<String, String> headers, Duration timeout) {
        if (!application.toString().matches("https?://[^?#]+")) {
            throw new IllegalArgumentException("Give the application's http or https address, not " + application);
        }
        URI address = URI.create(
                application.toString().replaceFirst("^http", "ws").replaceFirst("/*$", "/live-record/cable"));
        WebSocket.Builder builder =
                HTTP.newWebSocketBuilder().subprotocols("actioncable-v1-json").connectTimeout(timeout);
        headers.forEach(builder::header);
        Frames listener = new Frames();
        try {
            SyncSocket opened =
                    new SyncSocket(builder.buildAsync(address, listener).join(), listener.whole);
            opened.command(Map.of("command", "subscribe", "identifier", CHANNEL));
            return opened;
        } catch (CompletionException failed) {
            String cause = failed.getCause() instanceof WebSocketHandshakeException refused
                    ? "status " + refused.getResponse().statusCode()
                    : String.valueOf(failed.getCause());
            throw new AssertionError("Could not connect to " + address + ": " + cause, failed);
        }
    }

    /** The server runs a socket's commands in order, so this need not wait for the confirmation. */
    void send(List<?> batch) {
        String data = JSON.toJson(Map.of("action", "sync", "ops", batch));
        command(Map.of("command", "message", "identifier", CHANNEL, "data", data));
    }

    /** The next operation, or null once {@link System#nanoTime} has passed the deadline. */
    @Nullable
    JsonValue next(long deadline) {
        while (operations.isEmpty()) {
            if (ended != null) {
                throw new AssertionError("The connection ended: " + ended);
            }
            String frame = nextFrame(deadline);
            if (frame == null) {
                return null;
            }
            read(Json.createReader(new StringReader(frame)).readObject());
        }
        return operations.remove();
    }

    void close() {
        ended = "the test closed it";
        socket.abort();
    }

    private @Nullable String nextFrame(long deadline) {
        long left = deadline - System.nanoTime();
        try {
            return left <= 0 ? null : frames.poll(left, TimeUnit.NANOSECONDS);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new AssertionError("Interrupted while waiting for the server.", interrupted);
        }
    }

    private void read(JsonObject frame) {
        JsonValue message = frame.get("message");
        if (message instanceof JsonArray list) {
            operations.addAll(list);
        } else if (message instanceof JsonObject
                || List.of("disconnect", "reject_subscription").contains(frame.getString("type", ""))) {
            ended = frame.toString();
        }
    }

    private void command(Map<String, String> command) {
        try {
            socket.sendText(JSON.toJson(command), true).join();
        } catch (CompletionException closed) {
            // The next wait reports it, after any frame in which the server gave its reason.
            frames.add(disconnect(String.valueOf(closed.getCause())));
        }
    }

    private static String disconnect(String reason) {
        return JSON.toJson(Map.of("type", "disconnect", "reason", reason));
    }

    private static final class Frames implements WebSocket.Listener {
        private final BlockingQueue<String> whole = new LinkedBlockingQueue<>();
        private final StringBuilder partial = new StringBuilder();

        @Override
        public @Nullable CompletionStage<?> onText(WebSocket socket, CharSequence text, boolean last) {
            partial.append(text);
            if (last) {
                whole.add(partial.toString());
                partial.setLength(0);
            }
            socket.request(1);
            return null;
        }

        @Override
        public @Nullable CompletionStage<?> onClose(WebSocket socket, int code, String reason) {
            whole.add(disconnect("close code " + code + " " + reason));
            return null;
        }

        @Override
        public void onError(WebSocket socket, Throwable error) {
            whole.add(disconnect(error.toString()));
        }
    }
}
