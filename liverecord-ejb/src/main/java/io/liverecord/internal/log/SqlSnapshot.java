package io.liverecord.internal.log;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.capture.EntryKind;
import io.liverecord.internal.capture.Note;
import io.liverecord.internal.database.Database;
import io.liverecord.internal.database.LogHead;
import io.liverecord.internal.persistence.FreshReads;
import io.liverecord.internal.persistence.Jdbc;
import io.liverecord.internal.persistence.Transactions;
import io.liverecord.internal.tenant.Tenants;
import io.liverecord.internal.tenant.ThreadTenant;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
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
    private final Database database;
    private final Transactions transactions;
    private final Tenants tenants;
    private final LogHead head;
    private final long keptSince;
    private final long settledId;
    private @Nullable String tenant;
    private boolean mayHaveReadRecords;
    private Optional<Connection> driver = Optional.empty();
    private boolean plansByValues;

    SqlSnapshot(
            EntityManager manager,
            Database database,
            Transactions transactions,
            Tenants tenants,
            LogHead head,
            long keptSince,
            long settledId) {
        this.manager = manager;
        this.jdbc = new Jdbc(manager);
        this.database = database;
        this.transactions = transactions;
        this.tenants = tenants;
        this.head = head;
        this.keptSince = keptSince;
        this.settledId = settledId;
    }

    @Override
    public EntityManager entityManager() {
        if (!mayHaveReadRecords) {
            mayHaveReadRecords = true;
            driver = jdbc.with(pooled -> Optional.ofNullable(database.driverConnection(pooled)));
        }
        return manager;
    }

    @Override
    public void switchTo(@Nullable String tenant) {
        if (!tenants.exist()) {
            return;
        }
        if (mayHaveReadRecords) {
            manager.clear();
            FreshReads.adopt(manager);
            transactions.destroyScopedBeans();
        }
        this.tenant = tenant;
        ThreadTenant.switchTo(tenant);
        tenants.confine(manager, tenant);
    }

    @Override
    public @Nullable String tenant() {
        return tenant;
    }

    /** Call it after the last read. WildFly refuses statements in a transaction that is marked for rollback. */
    void finish() {
        if (mayHaveReadRecords && !transactions.isRollbackOnly()) {
            database.requireNoRewrite(jdbc);
        }
    }

    @Override
    public LogHead head() {
        return head;
    }

    @Override
    public void verify() {
        if (transactions.isRollbackOnly() || !database.isInSnapshot(jdbc)) {
            throw new PersistenceException("The snapshot's transaction failed while it was being read.");
        }
    }

    @Override
    public ReadFailure.Kind diagnose(Throwable failure) {
        return Evidence.kindOf(failure, jdbc, driver.orElse(null));
    }

    /** Runs the reader, and says of its failure whose fault that was while the connection can still be asked. */
    <T> T read(Function<Snapshot, T> reader) {
        try {
            return reader.apply(this);
        } catch (Refusal | CancellationException deliberate) {
            throw deliberate;
        } catch (Exception | AssertionError | LinkageError | StackOverflowError failure) {
            throw new ReadFailure(diagnose(failure), failure);
        }
    }

    @Override
    public void planByValues() {
        if (!plansByValues) {
            plansByValues = true;
            database.planByValues(jdbc);
        }
    }

    @Override
    public Runnable canceller() {
        return jdbc.with(database::canceller);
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
        String numberedFirst = database.comparisons().hasNullsLast()
                ? "log_position NULLS LAST"
                : "log_position IS NULL, log_position";
        return jdbc.query(
                "SELECT * FROM (" + rows + "> ?" + first + " UNION ALL " + rows + "IS NULL AND id > ?" + first
                        + ") entries ORDER BY " + numberedFirst + ", id LIMIT ?",
                SqlSnapshot::entry,
                position,
                limit,
                settledId,
                limit,
                limit);
    }

    @Override
    public List<LogEntry> entriesAfter(
            long position, Set<EntryKind> kinds, @Nullable String subject, long afterId, int limit) {
        if (kinds.isEmpty()) {
            return List.of();
        }
        List<Object> parameters = new ArrayList<>(List.of(afterId));
        if (subject != null) {
            parameters.add(subject);
        }
        parameters.add(limit);
        // "+ 0" keeps the planner from walking the primary key through the whole log.
        String search = " WHERE id + 0 > ? AND " + kindIn(kinds.stream().sorted())
                + (subject == null ? "" : " AND subject = ?") + " ORDER BY id + 0 LIMIT ?";
        List<LogEntry> first = new ArrayList<>();
        new LogScan(jdbc, position, settledId)
                .forEachWindow(
                        COLUMNS,
                        window -> "SELECT * FROM " + window + search,
                        parameters,
                        SqlSnapshot::entry,
                        found -> {
                            first.addAll(found);
                            first.sort(Comparator.comparingLong(LogEntry::id));
                            first.subList(Math.min(limit, first.size()), first.size())
                                    .clear();
                        });
        return first;
    }

    @Override
    public Set<String> changedSubjectsAfter(long position) {
        Set<String> subjects = new HashSet<>();
        new LogScan(jdbc, position, settledId)
                .forEachWindow(
                        "id, log_position, kind, subject",
                        window -> "SELECT MIN(id) AS id, MIN(log_position) AS log_position, kind, subject FROM "
                                + window + " WHERE " + CHANGES + " GROUP BY kind, subject",
                        List.of(),
                        row -> row.getString("subject"),
                        subjects::addAll);
        return subjects;
    }

    /** A position that the pruner has begun to take apart counts as pruned. */
    private long lastPruned() {
        List<Long> last = jdbc.query(
                "SELECT log_position, numbered_at FROM live_record_update WHERE log_position > 0 ORDER BY log_position, id LIMIT 1",
                row -> row.getLong(1) - (row.getLong(2) == Pruner.THINNED ? 0 : 1));
        return last.isEmpty() ? head.position() : last.get(0);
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
