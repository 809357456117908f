package io.liverecord.internal.database;

import java.sql.ResultSet;
import java.sql.SQLException;

/**
 * Which log this is, and how far it is numbered.
 *
 * @param epoch random; tells this log from another database's
 * @param secret random; the same on every node, and never sent
 * @param position the latest position, or 0 in a new log
 */
public record LogHead(String epoch, String secret, long position) {
    /** Selects what {@link #read} takes. */
    public static final String SELECT = "SELECT epoch, secret, log_position FROM live_record_head";

    public static LogHead read(ResultSet row) throws SQLException {
        return new LogHead(row.getString(1), row.getString(2), row.getLong(3));
    }

    @Override
    public String toString() {
        return epoch + "@" + position;
    }
}
