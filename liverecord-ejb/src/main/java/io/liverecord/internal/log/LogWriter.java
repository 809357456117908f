package io.liverecord.internal.log;

import io.liverecord.internal.capture.LogSink;
import io.liverecord.internal.capture.Note;
import io.liverecord.internal.database.Database;
import io.liverecord.internal.persistence.Jdbc;
import io.liverecord.internal.persistence.Transactions;
import io.liverecord.internal.vendors.Databases;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Inserts a transaction's rows, unnumbered: one statement for an ordinary transaction. */
final class LogWriter implements LogSink {
    static final int ROWS_PER_STATEMENT = 500;

    private record Column(String name, BiFunction<Note, @Nullable String, @Nullable String> value) {}

    /** A plain change leaves the other columns null, and its insert is quicker without them. */
    private static final List<Column> PLAIN_COLUMNS = List.of(
            new Column("kind", (note, actor) -> note.kind().name()),
            new Column("subject", (note, actor) -> note.subject()),
            new Column("record_key", (note, actor) -> note.key()));

    private static final List<Column> ALL_COLUMNS = Stream.concat(
                    PLAIN_COLUMNS.stream(),
                    Stream.of(
                            new Column("actor", (note, actor) -> actor),
                            new Column("stream", (note, actor) -> note.stream()),
                            new Column("payload", (note, actor) -> note.payload())))
            .toList();

    /** The statement for one row is kept, because the driver hashes its text to find it again. */
    private record Insert(List<Column> columns, String row, String single) {
        static Insert of(List<Column> columns, Database database) {
            String row = "(" + database.transactionName() + ", ?".repeat(columns.size()) + ")";
            String names = columns.stream().map(Column::name).collect(Collectors.joining(", "));
            return new Insert(
                    columns, row, "INSERT INTO live_record_update (transaction_name, " + names + ") VALUES " + row);
        }

        String forRows(int rows) {
            return rows == 1 ? single : single + (", " + row).repeat(rows - 1);
        }
    }

    private record Inserts(Database database, Insert plain, Insert full) {}

    private final Transactions transactions;
    private volatile @Nullable Inserts inserts;

    LogWriter(Transactions transactions) {
        this.transactions = transactions;
    }

    @Override
    public void write(String transaction, @Nullable String actor, List<Note> notes) {
        transactions.join(manager -> {
            Jdbc jdbc = new Jdbc(manager);
            Inserts known = inserts(jdbc);
            Insert insert = actor == null && arePlain(notes) ? known.plain() : known.full();
            for (int from = 0; from < notes.size(); from += ROWS_PER_STATEMENT) {
                List<Note> chunk = notes.subList(from, Math.min(notes.size(), from + ROWS_PER_STATEMENT));
                List<@Nullable String> values = new ArrayList<>();
                for (Note note : chunk) {
                    values.add(transaction);
                    for (Column column : insert.columns()) {
                        values.add(column.value().apply(note, actor));
                    }
                }
                jdbc.update(insert.forRows(chunk.size()), values.toArray());
            }
        });
    }

    @Override
    public boolean isReportedByTrigger(String entityName) {
        AtomicBoolean isWatched = new AtomicBoolean();
        transactions.join(manager -> {
            Jdbc jdbc = new Jdbc(manager);
            isWatched.set(inserts(jdbc).database().isWatchedByTrigger(jdbc, entityName));
        });
        return isWatched.get();
    }

    @Override
    public boolean ignoresCase() {
        AtomicBoolean ignores = new AtomicBoolean();
        transactions.join(manager ->
                ignores.set(inserts(new Jdbc(manager)).database().comparisons().ignoresCaseByDefault()));
        return ignores.get();
    }

    private static boolean arePlain(List<Note> notes) {
        return notes.stream().allMatch(note -> note.stream() == null && note.payload() == null);
    }

    /** Found on first use, because the application may write before the log is opened. */
    private Inserts inserts(Jdbc jdbc) {
        Inserts known = inserts;
        if (known == null) {
            Database database = Databases.of(jdbc, false);
            known = new Inserts(database, Insert.of(PLAIN_COLUMNS, database), Insert.of(ALL_COLUMNS, database));
            inserts = known;
        }
        return known;
    }
}
