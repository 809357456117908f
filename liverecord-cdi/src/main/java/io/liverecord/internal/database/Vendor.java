package io.liverecord.internal.database;

import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** What is known of a kind of database without a connection to one. */
public interface Vendor {
    /** As JDBC's metadata gives it. */
    String productName();

    /** The package of its JDBC driver, with a dot at the end. */
    String driverPackage();

    /** Why LiveRecord cannot run on this version, or on a product that passes for this one, with the fix. Else null. */
    default @Nullable String objectionTo(DatabaseMetaData server) throws SQLException {
        return null;
    }

    /** Null unless the error has a code of this database's own. The failure has an SQL state. */
    @Nullable
    SqlError errorOf(SQLException failure);

    /** @param notify whether nodes may wake each other through the database */
    Database open(boolean notify);
}
