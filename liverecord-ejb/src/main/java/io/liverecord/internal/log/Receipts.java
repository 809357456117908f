package io.liverecord.internal.log;

import io.liverecord.internal.persistence.Jdbc;
import jakarta.persistence.EntityManager;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Remembers which writes were applied, for as long as the log's retention. Each call works in the transaction of the
 * given entity manager. A key has at most 64 characters, and an outcome 4,000.
 */
public final class Receipts {
    private Receipts() {}

    /** The outcome of the committed write with this key, if there was one. */
    public static @Nullable String find(EntityManager manager, String key) {
        List<String> outcomes = new Jdbc(manager)
                .query("SELECT outcome FROM live_record_receipt WHERE receipt_key = ?", row -> row.getString(1), key);
        return outcomes.isEmpty() ? null : outcomes.get(0);
    }

    /**
     * Reserves the key, waiting for any open transaction that has reserved it.
     *
     * @throws jakarta.persistence.PersistenceException if that one commits; roll back, and {@link #find} again
     */
    public static void claim(EntityManager manager, String key) {
        new Jdbc(manager)
                .update(
                        "INSERT INTO live_record_receipt (receipt_key, outcome, created_at) VALUES (?, '', ?)",
                        key,
                        System.currentTimeMillis());
    }

    public static void settle(EntityManager manager, String key, String outcome) {
        new Jdbc(manager).update("UPDATE live_record_receipt SET outcome = ? WHERE receipt_key = ?", outcome, key);
    }
}
