package io.liverecord.internal.log;

import io.liverecord.internal.capture.EntryKind;
import io.liverecord.internal.database.LogHead;
import jakarta.persistence.EntityManager;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The log and the records at one instant. Valid only inside {@link LogStore#read}, on its thread. */
public interface Snapshot {
    /** Reads past any shared cache, and writes nothing. */
    EntityManager entityManager();

    /**
     * Has all that follows read this tenant's rows, in the application's beans too. At first it reads no tenant's. The
     * entities that were read before must not be used any more.
     */
    void switchTo(@Nullable String tenant);

    /** The last that it was switched to. */
    @Nullable
    String tenant();

    LogHead head();

    /** Throws if a failure, even one that a policy swallowed, means that reads may no longer be of this snapshot. */
    void verify();

    /** Whose fault a failure in this snapshot was. It asks the database. */
    ReadFailure.Kind diagnose(Throwable failure);

    /**
     * Has the database plan the following statements for their own values. A plan that it keeps for all values can be
     * right for a large project and read the whole table for a small one.
     */
    void planByValues();

    /** What another thread can run to cancel this snapshot's present statement. It must not once the snapshot has ended. */
    Runnable canceller();

    /** Whether every position after this one, up to the head, is still in the log. False beyond the head. */
    boolean reaches(long position);

    /**
     * The last position numbered before this time, in milliseconds since 1970. If the log no longer tells, a position
     * that it does not {@linkplain #reaches reach}.
     */
    long positionAt(long millis);

    /** The rows of later positions and those not yet numbered, by position (unnumbered last), then by id. */
    List<LogEntry> entriesAfter(long position, int limit);

    /** The same rows, of these kinds and this subject (null for any), by id, starting after {@code afterId}. */
    List<LogEntry> entriesAfter(long position, Set<EntryKind> kinds, @Nullable String subject, long afterId, int limit);

    /** The root entity names that those rows report a change of. */
    Set<String> changedSubjectsAfter(long position);
}
