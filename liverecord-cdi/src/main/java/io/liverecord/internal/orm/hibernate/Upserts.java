package io.liverecord.internal.orm.hibernate;

import io.liverecord.internal.capture.BoundRow;
import io.liverecord.internal.capture.EntryKind;
import io.liverecord.internal.capture.KeyColumns;
import org.jspecify.annotations.Nullable;

/**
 * Tells an upsert that inserts from one that updates, which Hibernate does not. A feed of new records needs to know.
 * A stateless session's events have no session, so the upsert under way is kept by thread.
 */
final class Upserts {
    private record Upsert(Object entity, EntryKind kind) {}

    @SuppressWarnings("ThreadLocalUsage") // Each persistence unit has its own.
    private final ThreadLocal<@Nullable Upsert> current = new ThreadLocal<>();

    void begin(Object entity) {
        current.set(new Upsert(entity, EntryKind.UPDATE));
    }

    boolean isUnderWay() {
        return current.get() != null;
    }

    /** Before a statement for this entity. */
    @SuppressWarnings("ReferenceEquality") // An entity may define equality as it likes.
    void lookForRow(@Nullable Object entity, BoundRow row, String table, KeyColumns key) {
        Upsert upsert = current.get();
        if (upsert != null
                && upsert.entity() == entity
                && row.hasValues(key.names())
                && row.select(key.names(), table, key.names()).isEmpty()) {
            current.set(new Upsert(upsert.entity(), EntryKind.CREATE));
        }
    }

    /** Also for an upsert that failed, so that the thread keeps no entity. */
    EntryKind end() {
        Upsert upsert = current.get();
        current.remove();
        return upsert == null ? EntryKind.UPDATE : upsert.kind();
    }
}
