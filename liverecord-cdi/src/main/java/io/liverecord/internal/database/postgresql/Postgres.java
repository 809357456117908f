package io.liverecord.internal.database.postgresql;

import io.liverecord.internal.database.Database;
import io.liverecord.internal.database.SqlError;
import io.liverecord.internal.database.Vendor;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** PostgreSQL's names and error codes. */
public final class Postgres implements Vendor {
    @Override
    public String productName() {
        return "PostgreSQL";
    }

    @Override
    public String driverPackage() {
        return "org.postgresql.";
    }

    @Override
    public @Nullable SqlError errorOf(SQLException failure) {
        String state = failure.getSQLState();
        return switch (state) {
            // The server has ended a session that hung in a transaction.
            case "25P03" -> SqlError.CONNECTION_LOST;
            case "25P02" -> SqlError.ABORTED;
            case "40P01" -> SqlError.CONTENTION;
            case "55P03" -> SqlError.LOCK_TIMEOUT;
            case "54000" -> SqlError.TOO_LARGE;
            case "57014" -> SqlError.CANCELLED;
            default -> Rewrites.isStalePlan(failure) ? SqlError.STALE_PLAN : ofClass(state);
        };
    }

    @Override
    public Database open(boolean notify) {
        return new PostgresDatabase(notify);
    }

    private static @Nullable SqlError ofClass(String state) {
        if (state.startsWith("57P")) {
            return SqlError.CONNECTION_LOST;
        }
        return switch (state.substring(0, Math.min(2, state.length()))) {
            case "53", "57", "58" -> SqlError.UNAVAILABLE;
            case "55" -> SqlError.BAD_MOMENT;
            case "XX" -> SqlError.DAMAGED_DATA;
            default -> null;
        };
    }
}
