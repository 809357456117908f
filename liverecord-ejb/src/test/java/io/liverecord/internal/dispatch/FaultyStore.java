package io.liverecord.internal.dispatch;

import io.liverecord.internal.log.LogStore;
import io.liverecord.internal.log.ReadFailure;
import io.liverecord.internal.log.Snapshot;
import io.liverecord.internal.persistence.Jdbc;
import jakarta.persistence.PersistenceException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;

/** Lets a test step in at the moments where races and outages do their harm. */
public final class FaultyStore implements LogStore {
    private final LogStore store;
    private final AtomicReference<Runnable> beforeRead = new AtomicReference<>();
    private final AtomicReference<Runnable> afterEntries = new AtomicReference<>();
    private int readsToLose;
    private int endsToLose;
    private Snapshot current;

    public FaultyStore(LogStore store) {
        this.store = store;
    }

    void beforeNextRead(Runnable step) {
        beforeRead.set(step);
    }

    /** Inside the snapshot, between the log and the records. */
    void afterNextEntries(Runnable step) {
        afterEntries.set(step);
    }

    void loseReads(int count) {
        readsToLose = count;
    }

    /** The connection breaks when all the work of the next read is done. */
    void loseEndOfNextRead() {
        endsToLose = 1;
    }

    /** For a policy to call. */
    void markRollbackOnly() {
        current.entityManager().getTransaction().setRollbackOnly();
    }

    /** For a policy to call. */
    public List<Long> runInSnapshot(String sql) {
        return new Jdbc(current.entityManager()).query(sql, row -> row.getLong(1));
    }

    @Override
    public <T> T read(Function<Snapshot, T> reader) {
        runElsewhere(beforeRead);
        if (readsToLose-- > 0) {
            throw outage();
        }
        T result = store.read(snapshot -> reader.apply(watched(snapshot)));
        if (endsToLose-- > 0) {
            throw outage();
        }
        return result;
    }

    @Override
    public boolean number() {
        return store.number();
    }

    @Override
    public void prune() {
        store.prune();
    }

    @Override
    public AutoCloseable listen(Runnable wake) {
        return store.listen(wake);
    }

    private Snapshot watched(Snapshot snapshot) {
        current = snapshot;
        return (Snapshot) Proxy.newProxyInstance(
                Snapshot.class.getClassLoader(), new Class<?>[] {Snapshot.class}, (self, method, arguments) -> {
                    try {
                        Object result = method.invoke(snapshot, arguments);
                        if (method.getName().equals("entriesAfter")) {
                            runElsewhere(afterEntries);
                        }
                        return result;
                    } catch (InvocationTargetException failure) {
                        throw failure.getCause();
                    }
                });
    }

    /** On another thread, since this one may be in a transaction. */
    private static void runElsewhere(AtomicReference<Runnable> once) {
        Runnable step = once.getAndSet(null);
        if (step != null) {
            CompletableFuture.runAsync(step).join();
        }
    }

    private static PersistenceException outage() {
        return new ReadFailure(ReadFailure.Kind.OUTAGE, new SQLException("The connection was lost", "08006"));
    }
}
