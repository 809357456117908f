package io.liverecord.internal.channel;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.cable.CableConnection;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Adds the changes of records to a stream. Both methods return at once, and give null if no model reports there. */
public interface StreamFeeds {
    StreamFeeds NONE = new StreamFeeds() {
        @Override
        public @Nullable Feed named(String name, Sink sink) {
            return null;
        }

        @Override
        public @Nullable Feed of(String channelName, Object entity, Sink sink) {
            return null;
        }
    };

    @Nullable
    Feed named(String name, Sink sink);

    @Nullable
    Feed of(String channelName, Object entity, Sink sink);

    /**
     * Where one subscription takes a feed. Call it with no lock held.
     *
     * @param deliver takes a message as JSON, and passes it through the stream's callback
     * @param fail ends the subscription
     */
    record Sink(CableConnection connection, Consumer<String> deliver, Consumer<Refusal> fail) {}

    interface Feed {
        /**
         * Returns when no later commit can be missed.
         *
         * @throws Refusal if the feed cannot start
         */
        void awaitStart();

        void close();
    }
}
