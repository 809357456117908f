package io.liverecord.internal.push;

import io.liverecord.internal.log.Receipts;
import io.liverecord.internal.persistence.Jdbc;
import jakarta.persistence.EntityManager;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One node's claim to a job, kept as a row among the receipts. The holder keeps changing the row, and another node
 * takes it once it has watched it stand still for a term. No two clocks are compared.
 */
final class Lease {
    enum Outcome {
        /** This node has held it without a break. */
        KEPT,
        TAKEN,
        REFUSED
    }

    /** Runs the work in a transaction of its own. */
    interface Database {
        <T> T commit(Function<EntityManager, T> work);
    }

    static final Duration TERM = Duration.ofSeconds(10);

    private final Database database;
    private final String key;
    private final LongSupplier nanoTime;
    private final String node = UUID.randomUUID() + " ";
    private long renewals;
    private @Nullable String seen;
    private long seenSince;
    private long heldUntil;

    Lease(Database database, String job, LongSupplier nanoTime) {
        this.database = database;
        this.key = "push:" + UUID.nameUUIDFromBytes(job.getBytes(StandardCharsets.UTF_8));
        this.nanoTime = nanoTime;
        this.heldUntil = nanoTime.getAsLong();
    }

    /** Ends well before another node may take over. */
    boolean isHeld() {
        return nanoTime.getAsLong() - heldUntil < 0;
    }

    /** Throws if the database fails, or if another node makes the first claim at the same moment. */
    Outcome renew() {
        long began = nanoTime.getAsLong();
        Outcome outcome = database.commit(this::renew);
        heldUntil = outcome == Outcome.REFUSED ? began : began + TERM.toNanos() / 2;
        return outcome;
    }

    /** Lets another node take over at once. */
    void release() {
        heldUntil = nanoTime.getAsLong();
        database.commit(manager -> new Jdbc(manager)
                .update("DELETE FROM live_record_receipt WHERE receipt_key = ? AND outcome LIKE ?", key, node + "%"));
    }

    private Outcome renew(EntityManager manager) {
        String found = Receipts.find(manager, key);
        String next = node + ++renewals;
        if (found == null) {
            Receipts.claim(manager, key);
            Receipts.settle(manager, key, next);
            return Outcome.TAKEN;
        }
        if (!found.equals(seen)) {
            seen = found;
            seenSince = nanoTime.getAsLong();
        }
        boolean isOwn = found.startsWith(node);
        if (!isOwn && nanoTime.getAsLong() - seenSince < TERM.toNanos()) {
            return Outcome.REFUSED;
        }
        // A new created_at keeps the row from being pruned.
        String swap =
                "UPDATE live_record_receipt SET outcome = ?, created_at = ? WHERE receipt_key = ? AND outcome = ?";
        if (new Jdbc(manager).update(swap, next, System.currentTimeMillis(), key, found) == 0) {
            return Outcome.REFUSED;
        }
        return isOwn ? Outcome.KEPT : Outcome.TAKEN;
    }
}
