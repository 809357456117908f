package io.liverecord.it.harness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import jakarta.json.JsonObject;
import jakarta.json.JsonValue;
import java.net.URI;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.awaitility.core.ConditionTimeoutException;

/** A raw Action Cable client that keeps every frame. Identifiers and data are as for {@link TestJson#text}. */
public final class CableSocket implements AutoCloseable {
    /** The close code of a connection that ended without a close frame. */
    public static final int ABNORMAL = 1006;

    private static final Set<CableSocket> OPEN = ConcurrentHashMap.newKeySet();

    private final List<JsonObject> frames = new ArrayList<>();
    private final CompletableFuture<Integer> closed = new CompletableFuture<>();
    private WebSocket socket;
    private boolean paused;
    private boolean readOwed;

    /** The server answered the handshake with another status than 101. */
    public static final class Refused extends RuntimeException {
        private static final long serialVersionUID = 1;
        private final int status;

        private Refused(int status) {
            super("The handshake was refused with status " + status);
            this.status = status;
        }

        public int status() {
            return status;
        }
    }

    private CableSocket() {}

    static CableSocket open(WebSocket.Builder builder, URI address) {
        CableSocket cable = new CableSocket();
        try {
            cable.socket = builder.buildAsync(address, cable.new Reader()).join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof WebSocketHandshakeException refusal
                    ? new Refused(refusal.getResponse().statusCode())
                    : e;
        }
        OPEN.add(cable);
        return cable;
    }

    static void abortAll() {
        OPEN.forEach(CableSocket::abort);
    }

    /** For binary frames, fragments and the agreed subprotocol. */
    public WebSocket raw() {
        return socket;
    }

    public void send(Object frame) {
        socket.sendText(TestJson.text(frame), true)
                .orTimeout(OnServer.PATIENCE.toSeconds(), TimeUnit.SECONDS)
                .join();
    }

    /** Subscribes and fails the test unless the server confirms. */
    public void subscribe(Object identifier) {
        assertThat(trySubscribe(identifier)).as("confirmation among %s", this).isTrue();
    }

    /** Subscribes and tells whether the server confirmed or rejected. */
    public boolean trySubscribe(Object identifier) {
        int before = frames().size();
        send(Map.of("command", "subscribe", "identifier", TestJson.text(identifier)));
        JsonObject answer = awaitFrame(
                before, frame -> isFor(identifier, frame) && type(frame).endsWith("_subscription"));
        return type(answer).equals("confirm_subscription");
    }

    public void unsubscribe(Object identifier) {
        send(Map.of("command", "unsubscribe", "identifier", TestJson.text(identifier)));
    }

    /** Sends a {@code message} command. */
    public void perform(Object identifier, Object data) {
        send(Map.of("command", "message", "identifier", TestJson.text(identifier), "data", TestJson.text(data)));
    }

    /** All frames so far, pings too. */
    public synchronized List<JsonObject> frames() {
        return List.copyOf(frames);
    }

    /** The {@code message} of each frame so far for one subscription. */
    public List<JsonValue> messages(Object identifier) {
        return frames().stream()
                .filter(frame -> isFor(identifier, frame) && frame.containsKey("message"))
                .map(frame -> frame.get("message"))
                .toList();
    }

    /** The first such frame, which may have arrived already. */
    public JsonObject awaitFrame(Predicate<JsonObject> wanted) {
        return awaitFrame(0, wanted);
    }

    /** The first such frame from that index of {@link #frames} on. */
    public JsonObject awaitFrame(int from, Predicate<JsonObject> wanted) {
        awaitUntil(all -> all.stream().skip(from).anyMatch(wanted));
        return frames().stream().skip(from).filter(wanted).findFirst().orElseThrow();
    }

    public JsonObject awaitType(String type) {
        return awaitFrame(frame -> type(frame).equals(type));
    }

    public JsonValue awaitMessage(Object identifier, Predicate<JsonValue> wanted) {
        return awaitFrame(frame ->
                        isFor(identifier, frame) && frame.containsKey("message") && wanted.test(frame.get("message")))
                .get("message");
    }

    /** Waits for a condition on all frames, and fails at once when the socket closes without it. */
    public void awaitUntil(Predicate<List<JsonObject>> condition) {
        try {
            await().until(() -> isClosed() || condition.test(frames()));
        } catch (ConditionTimeoutException e) {
            throw new AssertionError("Gave up waiting on " + this, e);
        }
        if (isClosed() && !condition.test(frames())) {
            throw new AssertionError("Closed with " + closed.join() + " while waiting on " + this);
        }
    }

    /** Waits for the connection to end, and returns the close code. */
    public int awaitClosed() {
        await("the end of " + this).until(this::isClosed);
        return closed.join();
    }

    public boolean isClosed() {
        return closed.isDone();
    }

    /** Stops reading after at most one more frame, so that the TCP buffers fill. */
    public synchronized void stopReading() {
        paused = true;
    }

    public void resumeReading() {
        boolean owed;
        synchronized (this) {
            owed = readOwed;
            paused = false;
            readOwed = false;
        }
        if (owed) {
            socket.request(1);
        }
    }

    /** Cuts the connection with no close frame. */
    public void abort() {
        socket.abort();
        closed.complete(ABNORMAL);
        OPEN.remove(this);
    }

    /** Closes in good order. */
    @Override
    public void close() {
        if (!isClosed()) {
            resumeReading();
            // The server may be closing at the same moment.
            socket.sendClose(WebSocket.NORMAL_CLOSURE, "")
                    .exceptionally(alreadyClosed -> socket)
                    .join();
            awaitClosed();
        }
        abort();
    }

    @Override
    public String toString() {
        String text = frames().stream()
                .filter(frame -> !type(frame).equals("ping"))
                .toList()
                .toString();
        return "a socket with frames " + (text.length() > 4000 ? "..." + text.substring(text.length() - 4000) : text);
    }

    private static String type(JsonObject frame) {
        return frame.getString("type", "");
    }

    private static boolean isFor(Object identifier, JsonObject frame) {
        return TestJson.text(identifier).equals(frame.getString("identifier", null));
    }

    private final class Reader implements WebSocket.Listener {
        private final StringBuilder partial = new StringBuilder();

        @Override
        public CompletionStage<?> onText(WebSocket source, CharSequence text, boolean last) {
            partial.append(text);
            synchronized (CableSocket.this) {
                if (last) {
                    frames.add(TestJson.parse(partial.toString()).asJsonObject());
                    partial.setLength(0);
                }
                readOwed = paused;
                if (paused) {
                    return null;
                }
            }
            source.request(1);
            return null;
        }

        @Override
        public CompletionStage<?> onClose(WebSocket source, int code, String reason) {
            closed.complete(code);
            return null;
        }

        @Override
        public void onError(WebSocket source, Throwable error) {
            closed.complete(ABNORMAL);
        }
    }
}
