package io.liverecord;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A CDI event, fired once after each commit that changed a live model or something that a policy depends on. It is
 * fired on the node and the thread that committed, so an observer should be quick.
 *
 * <pre>{@code
 * void count(@Observes(during = TransactionPhase.AFTER_SUCCESS) RecordsChanged event) { ... }
 * }</pre>
 *
 * <p>The transaction is over by then, so CDI calls observers of every phase, even {@code AFTER_FAILURE}. Nothing is
 * fired for a rollback.
 *
 * @param changes one for each record, however often the transaction wrote it
 */
public record RecordsChanged(List<Change> changes) {
    public RecordsChanged {
        changes = List.copyOf(changes);
    }

    /** What a transaction did to a record, all in all. */
    public enum Kind {
        CREATE,
        /** Also all that is reported through {@link LiveRecordPublisher}. */
        UPDATE,
        DESTROY
    }

    /**
     * A change to one record.
     *
     * @param model the entity class
     * @param id as {@code EntityManager.find} takes it, or null when a whole model was reported
     */
    public record Change(
            Kind kind, Class<?> model, @Nullable Object id) {}
}
