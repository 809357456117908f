package io.liverecord.internal.capture;

import io.liverecord.RecordsChanged;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One transaction's notes: gathered, written just before it commits, and announced after. */
final class TransactionBuffer {
    private final TransactionSynchronizationRegistry registry;
    private final LogSink sink;
    private final Consumer<RecordsChanged> committed;
    private final String name;
    private final List<Note> signals = new ArrayList<>();
    private final Set<Model> reported = new HashSet<>();
    private ChangeSet pending = new ChangeSet();
    private @Nullable ChangeSet written;
    private @Nullable String actor;
    private boolean writeIsDue;
    private volatile boolean isCommitted;

    TransactionBuffer(
            TransactionSynchronizationRegistry registry,
            LogSink sink,
            Consumer<RecordsChanged> committed,
            String name) {
        this.registry = registry;
        this.sink = sink;
        this.committed = committed;
        this.name = name;
    }

    ChangeSet changes() {
        scheduleWrite();
        return pending;
    }

    void report(Model model, Collection<Key> keys) {
        reported.add(model.root());
        for (Key key : keys) {
            changes().add(EntryKind.UPDATE, key);
            pending.noteTenant(key, null);
        }
    }

    void add(List<Note> notes) {
        scheduleWrite();
        signals.addAll(notes);
    }

    void setActor(@Nullable String actor) {
        this.actor = actor;
    }

    boolean isCommitted() {
        return isCommitted;
    }

    /** The provider may flush after our write, during the same commit. That takes another synchronization. */
    private void scheduleWrite() {
        if (!writeIsDue) {
            registry.registerInterposedSynchronization(new Completion());
            writeIsDue = true;
        }
    }

    private void write() {
        writeIsDue = false;
        pending.settleSpellings(sink::ignoresCase);
        pending.settle(suspect -> reported.contains(suspect) || sink.isReportedByTrigger(suspect.entityName()));
        List<Note> notes = new ArrayList<>(pending.notes());
        notes.addAll(signals);
        if (!notes.isEmpty()) {
            sink.write(name, actor, FeedBatch.tag(notes));
            if (written == null) {
                written = pending;
            } else {
                written.addAll(pending);
            }
        }
        pending = new ChangeSet();
        signals.clear();
    }

    private final class Completion implements Synchronization {
        @Override
        public void beforeCompletion() {
            if (registry.getRollbackOnly()) {
                return;
            }
            try {
                write();
            } catch (RuntimeException failure) {
                // A change that is not in the log would never reach anyone, so it must not commit.
                registry.setRollbackOnly();
                throw failure;
            }
        }

        /**
         * Fired from an entity callback instead, the event is dropped by WildFly during commit, and delivered by Open
         * Liberty for a transaction that is marked for rollback.
         */
        @Override
        public void afterCompletion(int status) {
            ChangeSet changes = written;
            written = null;
            isCommitted = status == Status.STATUS_COMMITTED;
            if (isCommitted && changes != null) {
                committed.accept(changes.event());
            }
        }
    }
}
