package io.liverecord;

import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * Reports what JPA callbacks cannot see. Inject it.
 *
 * <p>Each call joins the current transaction: it takes effect on every node when that commits, and not at all when it
 * rolls back. Without a transaction, a call makes its own.
 */
public interface LiveRecordPublisher {
    /**
     * Reports records that bulk JPQL or native SQL has inserted, updated or deleted. Give all the ids of the model
     * that the transaction's bulk statements changed: without this call they report the whole model, and with it nothing.
     *
     * @param ids as {@code EntityManager.find} takes them
     * @throws IllegalArgumentException if the class is neither a live model nor something that a policy depends on, or
     *     if an id is not one of its ids; nothing is then reported
     */
    void changed(Class<?> model, Collection<?> ids);

    /**
     * Reports that any record of the model may have changed. Every subscription to it is read again, so give the ids
     * where they are known.
     *
     * @throws IllegalArgumentException if the class is neither a live model nor something that a policy depends on
     */
    void changed(Class<?> model);

    /**
     * Makes this viewer's connections shake hands again, and judges all that they hold by today's rights. In a request
     * or a channel that has a tenant, it means the viewer of that tenant; elsewhere, that of every tenant.
     */
    void reauthorize(String viewerName);

    /** Like {@link #reauthorize(String)}, for the viewer of this tenant, or with null of every tenant. */
    default void reauthorize(String viewerName, @Nullable String tenant) {
        reauthorize(viewerName);
    }

    /**
     * Ends this viewer's connections, as on logout. They do not reconnect by themselves. It keeps to the caller's tenant
     * as {@link #reauthorize(String)} does.
     */
    void disconnect(String viewerName);

    /** Like {@link #disconnect(String)}, for the viewer of this tenant, or with null of every tenant. */
    default void disconnect(String viewerName, @Nullable String tenant) {
        disconnect(viewerName);
    }

    /**
     * Sends a message to those who listen to the stream when it is delivered. Messages arrive in the order of their
     * commits. No policy applies.
     *
     * @param stream as given to {@link Subscription#streamFrom}
     * @param message a {@code JsonValue} or anything else that JSON-B writes, but no entity
     * @throws IllegalArgumentException if the message is an entity, or longer than a million characters as JSON
     */
    void broadcast(String stream, Object message);

    /**
     * Like {@link #broadcast}, to the subscriptions of a channel that stream for this entity.
     *
     * @param channel a class annotated with {@link Channel}
     * @param entity as given to {@link Subscription#streamFor}
     */
    void broadcastTo(Class<?> channel, Object entity, Object message);

    /**
     * Runs the work on this thread. Each model feed gets one message for all the transactions that the work commits,
     * when it returns or throws. This starts no transaction and holds no query back. An inner batch is part of the outer.
     */
    void batch(Runnable work);
}
