package io.liverecord.internal.sync;

import io.liverecord.internal.model.Key;
import java.util.List;

/** One client's line to the engine. Calls return at once and take effect in order. */
public interface SyncSession {
    /**
     * Starts the session, or starts it anew after {@link Op.Resync}. Until then other calls are ignored.
     *
     * @param since the client's last cursor
     * @param client the name in the idempotency keys of the client's writes
     */
    void hello(Cursor since, String client, Batch first);

    void submit(Batch batch);

    void close(int sid);

    void unfollow(List<Key> keys);

    /** Frees all that the session holds. */
    void end();
}
