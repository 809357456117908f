package io.liverecord.internal.database.h2;

import io.liverecord.internal.database.Database;
import io.liverecord.internal.database.SqlError;
import io.liverecord.internal.database.Vendor;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** H2's names and error codes. */
public final class H2 implements Vendor {
    @Override
    public String productName() {
        return "H2";
    }

    @Override
    public String driverPackage() {
        return "org.h2.";
    }

    @Override
    public @Nullable SqlError errorOf(SQLException failure) {
        return switch (failure.getSQLState()) {
            case "90007", "90067", "90098", "90121" -> SqlError.CONNECTION_LOST;
            case "HYT00" -> SqlError.LOCK_TIMEOUT;
            case "90131" -> SqlError.CONTENTION;
            case "23506" -> SqlError.BROKEN_REFERENCE;
            default -> null;
        };
    }

    @Override
    public Database open(boolean notify) {
        return new H2Database();
    }
}
