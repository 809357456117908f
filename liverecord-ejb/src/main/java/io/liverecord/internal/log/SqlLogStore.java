package io.liverecord.internal.log;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.config.Settings;
import io.liverecord.internal.database.Database;
import io.liverecord.internal.orm.Orms;
import io.liverecord.internal.persistence.FreshReads;
import io.liverecord.internal.persistence.Jdbc;
import io.liverecord.internal.persistence.Transactions;
import io.liverecord.internal.pool.Eviction;
import io.liverecord.internal.tenant.Tenants;
import io.liverecord.internal.tenant.ThreadTenant;
import io.liverecord.internal.vendors.Databases;
import jakarta.persistence.EntityManagerFactory;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ThreadFactory;
import java.util.function.Function;

/** The log, in the tables of the application's own database. */
final class SqlLogStore implements LogStore {
    private final EntityManagerFactory factory;
    private final Transactions transactions;
    private final Tenants tenants;
    private final Database database;
    private final Schema schema;
    private final Numberer numberer;
    private final LocalCommits commits;
    private final ThreadFactory threads;
    private final Clock clock;
    private final Duration retention;
    private final Duration statementTime;

    /** @throws IllegalStateException naming the fix, if the mapping or the tables are not as they must be */
    SqlLogStore(
            EntityManagerFactory factory,
            Transactions transactions,
            Settings settings,
            LocalCommits commits,
            ThreadFactory threads,
            Clock clock) {
        Schema.requireMapping(factory.getMetamodel());
        this.factory = factory;
        this.tenants = Orms.of(factory.getMetamodel()).tenants(factory.getMetamodel());
        this.transactions = new EvictingTransactions(transactions);
        this.database =
                transactions.commit(manager -> Databases.of(new Jdbc(manager), settings.flag(Setting.LOG_NOTIFY)));
        this.schema = new Schema(this.transactions, database);
        this.numberer = new Numberer(this.transactions, database, clock);
        this.commits = commits;
        this.threads = threads;
        this.clock = clock;
        this.retention = settings.duration(Setting.LOG_RETENTION);
        this.statementTime = settings.duration(Setting.STATEMENT_TIME);
        schema.verify();
        schema.begin();
    }

    @Override
    public <T> T read(Function<Snapshot, T> reader) {
        try (ThreadTenant.Scope unused = tenants.exist() ? ThreadTenant.enter(null) : null) {
            return readOrBegin(reader);
        } catch (ReadFailure | Refusal | CancellationException explained) {
            throw explained;
        } catch (RuntimeException failure) {
            throw new ReadFailure(Evidence.kindOfOwn(failure), failure);
        }
    }

    private <T> T readOrBegin(Function<Snapshot, T> reader) {
        try {
            return readOnce(reader);
        } catch (NoHead emptied) {
            // Deleting the head is how an operator begins a new log, as after restoring a backup.
            schema.begin();
            return readOnce(reader);
        }
    }

    @Override
    public boolean number() {
        return numberer.number();
    }

    @Override
    public void prune() {
        new Pruner(transactions, database).removeBefore(keptSince());
        database.afterPruning(transactions);
    }

    @Override
    public AutoCloseable listen(Runnable wake) {
        Runnable stopLocal = commits.listen(wake);
        AutoCloseable otherNodes = database.listen(factory, Eviction::evict, threads, wake);
        return () -> {
            stopLocal.run();
            otherNodes.close();
        };
    }

    private long keptSince() {
        return clock.millis() - retention.toMillis();
    }

    private <T> T readOnce(Function<Snapshot, T> reader) {
        long settledBefore = database.settledId();
        return transactions.discard(manager ->
                database.inSnapshot(new Jdbc(FreshReads.adopt(manager)), statementTime, heads -> {
                    if (heads.isEmpty()) {
                        throw new NoHead();
                    }
                    // Reading the head may have shown that the settled id no longer holds.
                    long settledId = Math.min(settledBefore, database.settledId());
                    SqlSnapshot snapshot = new SqlSnapshot(
                            manager, database, transactions, tenants, heads.get(0), keptSince(), settledId);
                    T result = snapshot.read(reader);
                    snapshot.finish();
                    return result;
                }));
    }

    private static final class NoHead extends IllegalStateException {
        private static final long serialVersionUID = 1L;

        NoHead() {
            super("The table live_record_head is empty.");
        }
    }
}
