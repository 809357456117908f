package io.liverecord.internal.database.postgresql;

import io.liverecord.internal.persistence.Jdbc;
import java.util.Collections;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * An id up to which every row of the log has its position, or will never exist. Searches for rows without a position
 * begin above it. Otherwise each would pass the former version of every row that was numbered since the oldest open
 * snapshot, such as that of a pg_dump, because PostgreSQL can neither remove nor skip those. Each node keeps its own.
 *
 * <p>Ids are not in commit order. But a writer locks the table before it draws an id, and holds the lock to its end. So
 * once the transactions that held the lock at some moment have ended, no row can appear below the highest id of that moment.
 */
public final class SettledIds {
    /** Passing this many old versions costs less than the two queries that it takes to skip them. */
    public static final int STRIDE = 2_000;

    /** A prepared transaction has no process, and its lock changes its name. */
    private static final String PREPARED = "prepared";

    private static final String WRITERS = """
            SELECT CASE WHEN pid IS NULL THEN 'prepared' ELSE virtualtransaction END FROM pg_locks
            WHERE locktype = 'relation' AND relation = 'live_record_update'::regclass AND mode = 'RowExclusiveLock'
            AND database = (SELECT oid FROM pg_database WHERE datname = current_database())""";

    /** A sequence with a cache hands out ids long after it has drawn them, so then nothing is ever settled. */
    private static final String FIRST_UNNUMBERED = """
            SELECT CASE
                WHEN (SELECT seqcache FROM pg_sequence WHERE seqrelid = to_regclass(pg_get_serial_sequence('live_record_update', 'id'))) = 1
                THEN coalesce((SELECT id FROM live_record_update WHERE log_position IS NULL AND id > ?
                    ORDER BY log_position, id LIMIT 1), 9223372036854775807)
                ELSE 1 END""";

    /** @param writers those that could still commit a row up to {@code highest} */
    private record Candidate(long highest, Set<String> writers) {}

    /** @param highest the highest id that a snapshot has shown */
    private record State(
            String epoch,
            long settled,
            long highest,
            @Nullable Candidate candidate) {}

    private volatile State state = new State("", 0, 0, null);

    long get() {
        return state.settled();
    }

    /**
     * Takes in what a snapshot shows. Another log, or one that was restored or emptied, may use the ids again.
     *
     * @param settledBefore what {@link #get} gave before the snapshot began
     */
    void observe(String epoch, long highest, long settledBefore) {
        update(known -> {
            if (!known.epoch().equals(epoch) || highest < settledBefore) {
                return new State(epoch, 0, highest, null);
            }
            return highest > known.highest() ? new State(epoch, known.settled(), highest, known.candidate()) : known;
        });
    }

    void forget() {
        update(known -> new State("", 0, 0, null));
    }

    boolean isBehind() {
        State known = state;
        return known.highest() - known.settled() > STRIDE;
    }

    /** Call it in a read-committed transaction that has not written to the log. It never waits for a writer. */
    void advance(Jdbc jdbc) {
        State before = state;
        Set<String> writers = Set.copyOf(jdbc.query(WRITERS, row -> row.getString(1)));
        Candidate earlier = before.candidate();
        Candidate fresh = new Candidate(before.highest(), writers);
        Candidate ready =
                writers.isEmpty() ? fresh : earlier != null && haveEnded(earlier.writers(), writers) ? earlier : null;
        long settled = ready == null
                ? before.settled()
                : Math.min(
                        ready.highest(),
                        jdbc.query(FIRST_UNNUMBERED, row -> row.getLong(1), before.settled())
                                        .get(0)
                                - 1);
        Candidate next = ready == null && earlier != null ? earlier : fresh;
        update(known -> isSameLog(known, before) ? new State(known.epoch(), settled, known.highest(), next) : known);
    }

    /** Looks below the settled id all the same, in case someone has restarted the sequence or given a row an id. */
    void doubleCheck(Jdbc jdbc) {
        String stray = "SELECT id FROM live_record_update WHERE log_position IS NULL ORDER BY log_position, id LIMIT 1";
        long settled = get();
        if (settled > 0 && jdbc.query(stray, row -> row.getLong(1)).stream().anyMatch(id -> id <= settled)) {
            forget();
        }
    }

    private synchronized void update(UnaryOperator<State> change) {
        state = change.apply(state);
    }

    private static boolean isSameLog(State now, State before) {
        return now.epoch().equals(before.epoch())
                && now.settled() == before.settled()
                && now.highest() >= before.highest();
    }

    private static boolean haveEnded(Set<String> earlier, Set<String> present) {
        return !present.contains(PREPARED) && Collections.disjoint(earlier, present);
    }
}
