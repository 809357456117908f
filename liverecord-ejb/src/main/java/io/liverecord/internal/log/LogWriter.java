package io.liverecord.internal.log;

import io.liverecord.internal.capture.LogSink;
import io.liverecord.internal.capture.Note;
import io.liverecord.internal.persistence.Jdbc;
import io.liverecord.internal.persistence.Transactions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Inserts a transaction's rows, unnumbered: one statement for an ordinary transaction. */
final class LogWriter implements LogSink {
    static final int ROWS_PER_STATEMENT = 500;

    private static final String INSERT = "INSERT INTO live_record_update"
            + " (transaction_name, actor, kind, subject, record_key, stream, payload) VALUES ";

    private final Transactions transactions;
    private volatile @Nullable String rowSql;

    LogWriter(Transactions transactions) {
        this.transactions = transactions;
    }

    @Override
    public void write(String transaction, @Nullable String actor, List<Note> notes) {
        transactions.join(manager -> {
            Jdbc jdbc = new Jdbc(manager);
            for (int from = 0; from < notes.size(); from += ROWS_PER_STATEMENT) {
                List<Note> chunk = notes.subList(from, Math.min(notes.size(), from + ROWS_PER_STATEMENT));
                List<@Nullable String> values = new ArrayList<>();
                for (Note note : chunk) {
                    Collections.addAll(values, transaction, actor, note.kind().name(), note.subject());
                    Collections.addAll(values, note.key(), note.stream(), note.payload());
                }
                jdbc.update(
                        INSERT + String.join(", ", Collections.nCopies(chunk.size(), rowSql(jdbc))), values.toArray());
            }
        });
    }

    /** Found on first use, because the application may write before the log is opened. */
    private String rowSql(Jdbc jdbc) {
        String sql = rowSql;
        if (sql == null) {
            sql = "(" + Dialect.of(jdbc, false).transactionName() + ", ?, ?, ?, ?, ?, ?)";
            rowSql = sql;
        }
        return sql;
    }
}
