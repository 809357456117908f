package io.liverecord.internal.channel;

import io.liverecord.internal.cable.CableConnection;
import io.liverecord.internal.viewer.Caller;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One subscription on one stream. Every message takes the connection's lane, which keeps them all in order. */
final class Listening implements Streams.Listener {
    private final CableConnection connection;
    private volatile @Nullable Consumer<String> receiver;
    private StreamFeeds.@Nullable Feed feed;

    Listening(CableConnection connection) {
        this.connection = connection;
    }

    @Override
    public Caller viewer() {
        return connection.viewer();
    }

    @Override
    public void deliver(String message) {
        connection.execute(message.length(), () -> {
            Consumer<String> current = receiver;
            if (current != null && connection.isOpen()) {
                current.accept(message);
            }
        });
    }

    void passTo(Consumer<String> next) {
        receiver = next;
    }

    void own(StreamFeeds.Feed opened) {
        feed = opened;
    }

    StreamFeeds.@Nullable Feed feed() {
        return feed;
    }

    /** Also stops what is on its way. */
    void stop() {
        receiver = null;
        if (feed != null) {
            feed.close();
        }
    }
}
