package io.liverecord.internal.capture;

import io.liverecord.RecordsChanged;
import io.liverecord.internal.Redacted;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.config.Settings;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.persistence.Transactions;
import jakarta.transaction.Status;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.lang.System.Logger.Level;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Puts notes into the buffer of the current transaction. */
public final class Capture implements Recorder {
    /** What capture needs from its surroundings. */
    public interface Host {
        /** The caller's name; null if anonymous or unknown. */
        @Nullable
        String caller();

        /** Called after each commit that wrote to the log, even if it changed no record. */
        void committed(RecordsChanged event);
    }

    private static final System.Logger LOG = System.getLogger(Capture.class.getName());

    private final CapturedModels captured;
    private final TransactionSynchronizationRegistry registry;
    private final Transactions transactions;
    private final LogSink sink;
    private final Host host;
    private final boolean alwaysNamesActor;
    private final String node = Long.toUnsignedString(new SecureRandom().nextLong(), Character.MAX_RADIX);
    private final AtomicLong transactionCount = new AtomicLong();

    public Capture(
            CapturedModels captured,
            Settings settings,
            TransactionSynchronizationRegistry registry,
            Transactions transactions,
            LogSink sink,
            Host host) {
        this.captured = captured;
        this.registry = registry;
        this.transactions = transactions;
        this.sink = sink;
        this.host = host;
        this.alwaysNamesActor = settings.flag(Setting.FEEDS_ACTOR);
    }

    @Override
    public void written(EntryKind kind, Object entity) {
        if (captured.matters(entity.getClass()) && mayCommit(registry.getTransactionStatus())) {
            record(captured.changesOf(kind, entity));
        }
    }

    @Override
    public void record(ChangeSet found) {
        if (found.isEmpty()) {
            return;
        }
        int status = registry.getTransactionStatus();
        if (mayCommit(status)) {
            buffer().changes().addAll(found);
        } else if (!isDoomed(status) && found.hasChanges()) {
            recordCommitted(found);
        }
    }

    @Override
    public CapturedModels captured() {
        return captured;
    }

    @Override
    public void changed(Model model, Collection<Key> keys) {
        if (!keys.isEmpty() || mayCommit(registry.getTransactionStatus())) {
            inTransaction(buffer -> buffer.report(model, keys));
        }
    }

    @Override
    public void changed(Model model) {
        inTransaction(buffer -> buffer.changes().addWhole(model));
    }

    @Override
    public void addAll(List<Note> notes) {
        if (notes.isEmpty()) {
            return;
        }
        inTransaction(buffer -> {
            buffer.add(notes);
            if (notes.stream().anyMatch(note -> note.kind() == EntryKind.RECEIPT)) {
                buffer.setActor(actor());
            }
        });
    }

    @Override
    public void addApart(Note note) {
        transactions.commit(manager -> {
            add(note);
            return true;
        });
    }

    private void recordCommitted(ChangeSet found) {
        try {
            inOwnTransaction(buffer -> buffer.changes().addAll(found));
        } catch (RuntimeException failure) {
            LOG.log(
                    Level.ERROR,
                    "A write outside a transaction has committed but could not be logged, so clients will not see it"
                            + " until they reload. Write in a transaction, where both commit or neither does.",
                    Redacted.of(failure));
        }
    }

    private void inTransaction(Consumer<TransactionBuffer> work) {
        int status = registry.getTransactionStatus();
        if (mayCommit(status)) {
            work.accept(buffer());
        } else if (!isDoomed(status)) {
            inOwnTransaction(work);
        }
    }

    /** Also reached from an AFTER_SUCCESS observer, whose thread may still have the finished transaction. */
    private void inOwnTransaction(Consumer<TransactionBuffer> work) {
        List<TransactionBuffer> used = new ArrayList<>(1);
        try {
            transactions.commit(manager -> {
                TransactionBuffer buffer = buffer();
                used.add(buffer);
                work.accept(buffer);
                return true;
            });
        } catch (RuntimeException failure) {
            // After our commit, Payara fails to resume a finished XA transaction, which nobody needs.
            if (used.stream().noneMatch(TransactionBuffer::isCommitted)) {
                throw failure;
            }
        }
    }

    private TransactionBuffer buffer() {
        TransactionBuffer buffer = (TransactionBuffer) registry.getResource(this);
        if (buffer == null) {
            buffer = new TransactionBuffer(
                    registry, sink, host::committed, node + "-" + transactionCount.incrementAndGet());
            Note mark = OptimisticRequest.current();
            if (mark != null) {
                buffer.add(List.of(mark));
            }
            if (alwaysNamesActor || mark != null) {
                buffer.setActor(actor());
            }
            registry.putResource(this, buffer);
        }
        return buffer;
    }

    private @Nullable String actor() {
        String caller = host.caller();
        return caller != null && Note.fits(caller) ? caller : null;
    }

    private static boolean mayCommit(int status) {
        return status == Status.STATUS_ACTIVE || status == Status.STATUS_PREPARING;
    }

    private static boolean isDoomed(int status) {
        return status == Status.STATUS_MARKED_ROLLBACK
                || status == Status.STATUS_ROLLING_BACK
                || status == Status.STATUS_ROLLEDBACK;
    }
}
