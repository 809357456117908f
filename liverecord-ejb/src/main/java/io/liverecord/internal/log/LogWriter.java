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

    /** The statement for one row is kept, because the driver hashes its text to find it again. */
    private record Statements(String row, String single) {
        String insert(int rows) {
            return rows == 1 ? single : INSERT + String.join(", ", Collections.nCopies(rows, row));
        }
    }

    private final Transactions transactions;
    private volatile @Nullable Statements statements;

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
                jdbc.update(statements(jdbc).insert(chunk.size()), values.toArray());
            }
        });
    }

    /** Found on first use, because the application may write before the log is opened. */
    private Statements statements(Jdbc jdbc) {
        Statements known = statements;
        if (known == null) {
            String row = "(" + Dialect.of(jdbc, false).transactionName() + ", ?, ?, ?, ?, ?, ?)";
            known = new Statements(row, INSERT + row);
            statements = known;
        }
        return known;
    }
}
