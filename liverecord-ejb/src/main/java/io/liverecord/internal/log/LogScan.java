package io.liverecord.internal.log;

import io.liverecord.internal.persistence.Jdbc;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Searches the rows after a position, with those that have none yet, a window at a time, so that no statement grows
 * with the backlog. An ordinary stretch of the log is one window, and so one statement.
 */
final class LogScan {
    static final int WINDOW_ROWS = 50_000;

    /** What is left to search of the numbered or the unnumbered rows. Each is one range of the index. */
    private record Range(String condition, List<Object> parameters) {
        String rows(String columns) {
            return "SELECT " + columns + " FROM live_record_update WHERE " + condition + " ORDER BY log_position, id";
        }
    }

    /** A row of the answer: something that was found, or what is left after a full window. */
    private record Answer<T>(@Nullable T found, @Nullable Range rest) {}

    private final Jdbc jdbc;
    private final long position;
    private final long settledId;

    LogScan(Jdbc jdbc, long position, long settledId) {
        this.jdbc = jdbc;
        this.position = position;
        this.settledId = settledId;
    }

    /**
     * Hands the consumer what the search finds in each window.
     *
     * @param columns those that the search selects, which must include {@code id} and {@code log_position}
     * @param search makes the query from a table expression for the window's rows
     * @param parameters the search's own, which follow those of the table expression
     */
    <T> void forEachWindow(
            String columns,
            UnaryOperator<String> search,
            List<Object> parameters,
            Jdbc.RowReader<T> reader,
            Consumer<List<T>> consumer) {
        List<Range> ranges = List.of(new Range("log_position > ?", List.of(position)), unnumberedAfter(settledId));
        while (!ranges.isEmpty()) {
            String window = ranges.stream()
                    .map(range -> "(" + range.rows(columns) + " LIMIT " + WINDOW_ROWS + ")")
                    .collect(Collectors.joining(" UNION ALL ", "(", ") entries"));
            StringBuilder sql =
                    new StringBuilder("SELECT FALSE AS is_last, found.* FROM (" + search.apply(window) + ") found");
            List<Object> values = new ArrayList<>();
            ranges.forEach(range -> values.addAll(range.parameters()));
            values.addAll(parameters);
            for (Range range : ranges) {
                sql.append(" UNION ALL (").append(range.rows("TRUE, " + columns));
                sql.append(" LIMIT 1 OFFSET ").append(WINDOW_ROWS - 1).append(")");
                values.addAll(range.parameters());
            }
            List<Answer<T>> answers = jdbc.query(
                    sql.toString(),
                    row -> row.getBoolean(1) ? new Answer<>(null, after(row)) : new Answer<>(reader.read(row), null),
                    values.toArray());
            consumer.accept(
                    answers.stream().map(Answer::found).filter(Objects::nonNull).toList());
            ranges = answers.stream().map(Answer::rest).filter(Objects::nonNull).toList();
        }
    }

    /** The first condition is redundant, but not every database can start an index search from the second. */
    private static Range after(ResultSet last) throws SQLException {
        long lastPosition = last.getLong("log_position");
        return lastPosition == 0
                ? unnumberedAfter(last.getLong("id"))
                : new Range(
                        "log_position >= ? AND (log_position, id) > (?, ?)",
                        List.of(lastPosition, lastPosition, last.getLong("id")));
    }

    private static Range unnumberedAfter(long id) {
        return new Range("log_position IS NULL AND id > ?", List.of(id));
    }
}
