package io.liverecord.internal.log;

import io.liverecord.internal.database.Database;
import io.liverecord.internal.database.SqlError;
import io.liverecord.internal.persistence.Jdbc;
import io.liverecord.internal.persistence.Transactions;
import io.liverecord.internal.tables.UpdateRow;
import io.liverecord.internal.vendors.Databases;
import jakarta.persistence.metamodel.Metamodel;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.List;

/** Checks that the log's tables are there and in our format, and begins a new log. */
final class Schema {
    static final int FORMAT = 1;

    private static final int EPOCH_BYTES = 9;
    private static final int SECRET_BYTES = 32;
    private static final SecureRandom RANDOM = new SecureRandom();

    private final Transactions transactions;
    private final Database database;

    Schema(Transactions transactions, Database database) {
        this.transactions = transactions;
        this.database = database;
    }

    static void requireMapping(Metamodel metamodel) {
        if (!UpdateRow.isIn(metamodel)) {
            throw new IllegalStateException("LiveRecord cannot hear of changes. Add"
                    + " <mapping-file>META-INF/liverecord-orm.xml</mapping-file> to the persistence unit in"
                    + " persistence.xml.");
        }
    }

    /** @throws IllegalStateException naming the fix */
    void verify() {
        // The format comes first, because a later one may have other columns.
        for (long format : select("format_version", "live_record_head", "")) {
            if (format != FORMAT) {
                throw new IllegalStateException("LiveRecord's tables are in format " + format
                        + ", but this release knows only format " + FORMAT + ". Deploy the release that wrote them, or"
                        + " a later one.");
            }
        }
        String none = " WHERE 1 = 0";
        select("id, epoch, secret, log_position", "live_record_head", none);
        select("numbered_at, " + SqlSnapshot.COLUMNS, "live_record_update", none);
        select("receipt_key, outcome, created_at", "live_record_receipt", none);
        transactions.commit(manager -> {
            database.requireUsableLog(new Jdbc(manager));
            return true;
        });
    }

    /** Writes the head unless it is there. Of nodes that race, one wins. */
    void begin() {
        if (!select("id", "live_record_head", "").isEmpty()) {
            return;
        }
        // Read apart, because inside an INSERT it would be a locking read on some databases, and wait for writers.
        long position = select("COALESCE(MAX(log_position), 0)", "live_record_update", "")
                .get(0);
        try {
            transactions.commit(manager -> new Jdbc(manager)
                    .update(
                            "INSERT INTO live_record_head (id, format_version, epoch, secret, log_position) VALUES"
                                    + " (1, ?, ?, ?, ?)",
                            FORMAT,
                            random(EPOCH_BYTES),
                            random(SECRET_BYTES),
                            position));
        } catch (RuntimeException failure) {
            if (Databases.errorOf(failure) != SqlError.DUPLICATE_KEY) {
                throw failure;
            }
        }
    }

    private List<Long> select(String columns, String table, String where) {
        try {
            return transactions.commit(manager ->
                    new Jdbc(manager).query("SELECT " + columns + " FROM " + table + where, row -> row.getLong(1)));
        } catch (RuntimeException failure) {
            if (Databases.errorOf(failure) != SqlError.BAD_NAME) {
                throw failure;
            }
            throw new IllegalStateException(
                    "The table " + table + " is missing, incomplete or not readable in the connection's schema. Run"
                            + " META-INF/liverecord/" + database.name()
                            + "/V1__live_record.sql from liverecord-ejb.jar,"
                            + " or turn on JPA schema generation.",
                    failure);
        }
    }

    private static String random(int length) {
        byte[] bytes = new byte[length];
        RANDOM.nextBytes(bytes);
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
    }
}
