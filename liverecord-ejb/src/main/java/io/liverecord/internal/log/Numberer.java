package io.liverecord.internal.log;

import io.liverecord.internal.database.Database;
import io.liverecord.internal.database.SqlError;
import io.liverecord.internal.persistence.Jdbc;
import io.liverecord.internal.persistence.Transactions;
import io.liverecord.internal.vendors.Databases;
import java.time.Clock;
import java.time.Duration;

/**
 * Numbers the log in steps, each with a transaction and a position of its own, so that no statement grows with the
 * backlog. A transaction of more rows than a step gets several positions. Its readers are none the worse for that,
 * because they read the rows that have no position yet along with the others.
 */
final class Numberer {
    static final int MOST_ROWS = 60_000;

    private static final int FEWEST_ROWS = 100;

    /** The dispatcher's thread numbers, and has other work too. */
    private static final long MOST_NANOS = Duration.ofSeconds(2).toNanos();

    /** A step this quick may double, after steps were cut down to fit the database's statement time-out. */
    private static final long QUICK_DIVISOR = 4;

    private final Transactions transactions;
    private final Database database;
    private final Clock clock;
    private volatile int rowsPerStep = MOST_ROWS;
    private volatile long timeOutNanos;

    Numberer(Transactions transactions, Database database, Clock clock) {
        this.transactions = transactions;
        this.database = database;
        this.clock = clock;
    }

    /** @return whether it numbered any row */
    boolean number() {
        long began = System.nanoTime();
        boolean numbered = false;
        boolean hasMore = true;
        while (hasMore
                && System.nanoTime() - began < MOST_NANOS
                && !Thread.currentThread().isInterrupted()) {
            int limit = rowsPerStep;
            long stepBegan = System.nanoTime();
            try {
                int rows = transactions.commit(manager -> database.number(new Jdbc(manager), clock.millis(), limit));
                numbered |= rows > 0;
                hasMore = rows == limit;
                if (hasMore && System.nanoTime() - stepBegan < timeOutNanos / QUICK_DIVISOR) {
                    rowsPerStep = Math.min(MOST_ROWS, limit * 2);
                }
            } catch (RuntimeException failure) {
                if (Databases.errorOf(failure) == SqlError.LOCK_TIMEOUT) {
                    return numbered;
                }
                if (Databases.errorOf(failure) != SqlError.CANCELLED || limit == FEWEST_ROWS) {
                    throw failure;
                }
                timeOutNanos = System.nanoTime() - stepBegan;
                rowsPerStep = Math.max(FEWEST_ROWS, limit / 4);
            }
        }
        database.afterNumbering(transactions);
        return numbered;
    }
}
