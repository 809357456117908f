package io.liverecord.internal.log;

import io.liverecord.internal.capture.EntryKind;
import io.liverecord.internal.capture.Note;
import io.liverecord.internal.persistence.Jdbc;
import io.liverecord.internal.persistence.Transactions;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the log. Numbered and unnumbered rows are asked for apart, so that each is one range of the index. */
final class SqlSnapshot implements Snapshot {
    static final String COLUMNS =
            "id, log_position, transaction_name, actor, kind, subject, record_key, stream, payload";

    private static final String NUMBERED = "SELECT log_position FROM live_record_update WHERE log_position > 0";

    /** Rows of a kind that a later release added, or that someone mistyped in SQL, must not stop the others. */
    private static final String KNOWN = kindIn(Arrays.stream(EntryKind.values()));

    private static final String CHANGES =
            kindIn(Arrays.stream(EntryKind.values()).filter(EntryKind::isChange));

    private final EntityManager manager;
    private final Jdbc jdbc;
    private final Dialect dialect;
    private final Transactions transactions;
    private final LogHead head;
    private final long keptSince;
    private boolean plansByValues;

    SqlSnapshot(EntityManager manager, Dialect dialect, Transactions transactions, LogHead head, long keptSince) {
        this.manager = manager;
        this.jdbc = new Jdbc(manager);
        this.dialect = dialect;
        this.transactions = transactions;
        this.head = head;
        this.keptSince = keptSince;
    }

    @Override
    public EntityManager entityManager() {
        return manager;
    }

    @Override
    public LogHead head() {
        return head;
    }

    @Override
    public void verify() {
        if (transactions.isRollbackOnly() || !dialect.isInSnapshot(jdbc)) {
            throw new PersistenceException("The snapshot's transaction failed while it was being read.");
        }
    }

    @Override
    public void planByValues() {
        if (!plansByValues) {
            plansByValues = true;
            dialect.planByValues(jdbc);
        }
    }

    @Override
    public Runnable canceller() {
        return jdbc.with(dialect::canceller);
    }

    @Override
    public boolean reaches(long position) {
        if (position >= head.position() || position < 0) {
            return position == head.position();
        }
        return position >= lastPruned();
    }

    @Override
    public long positionAt(long millis) {
        List<Long> last = jdbc.query(
                NUMBERED + " AND numbered_at < ? ORDER BY log_position DESC LIMIT 1", row -> row.getLong(1), millis);
        if (!last.isEmpty()) {
            return last.get(0);
        }
        return millis < keptSince ? 0 : lastPruned();
    }

    @Override
    public List<LogEntry> entriesAfter(long position, int limit) {
        String rows = "(SELECT " + COLUMNS + " FROM live_record_update WHERE " + KNOWN + " AND log_position ";
        String first = " ORDER BY log_position, id LIMIT ?)";
        return jdbc.query(
                "SELECT * FROM (" + rows + "> ?" + first + " UNION ALL " + rows + "IS NULL" + first
                        + ") entries ORDER BY log_position NULLS LAST, id LIMIT ?",
                SqlSnapshot::entry,
                position,
                limit,
                limit,
                limit);
    }

    @Override
    public List<LogEntry> entriesAfter(
            long position, Set<EntryKind> kinds, @Nullable String subject, long afterId, int limit) {
        if (kinds.isEmpty()) {
            return List.of();
        }
        List<Object> parameters = new ArrayList<>(List.of(position, afterId));
        if (subject != null) {
            parameters.add(subject);
        }
        parameters.add(limit);
        // "+ 0" keeps the planner from walking the primary key through the whole log.
        return jdbc.query(
                "SELECT * FROM " + after(COLUMNS) + " WHERE id + 0 > ? AND "
                        + kindIn(kinds.stream().sorted()) + (subject == null ? "" : " AND subject = ?")
                        + " ORDER BY id + 0 LIMIT ?",
                SqlSnapshot::entry,
                parameters.toArray());
    }

    @Override
    public Set<String> changedSubjectsAfter(long position) {
        return Set.copyOf(jdbc.query(
                "SELECT DISTINCT subject FROM " + after("kind, subject") + " WHERE " + CHANGES,
                row -> row.getString(1),
                position));
    }

    private long lastPruned() {
        List<Long> oldest = jdbc.query(NUMBERED + " ORDER BY log_position LIMIT 1", row -> row.getLong(1));
        return oldest.isEmpty() ? head.position() : oldest.get(0) - 1;
    }

    private static String after(String columns) {
        String rows = "SELECT " + columns + " FROM live_record_update WHERE log_position ";
        return "(" + rows + "> ? UNION ALL " + rows + "IS NULL) entries";
    }

    private static String kindIn(Stream<EntryKind> kinds) {
        return kinds.map(EntryKind::name).collect(Collectors.joining("', '", "kind IN ('", "')"));
    }

    private static LogEntry entry(ResultSet row) throws SQLException {
        Note note = new Note(
                EntryKind.valueOf(row.getString("kind")),
                row.getString("subject"),
                row.getString("record_key"),
                row.getString("stream"),
                row.getString("payload"));
        return new LogEntry(
                row.getLong("id"),
                row.getLong("log_position"),
                row.getString("transaction_name"),
                row.getString("actor"),
                note);
    }
}
