package io.liverecord;

import java.util.Collection;
import java.util.Optional;

/**
 * Writes entities as JSON, as the caller of the current request may see them, in the text that the socket would send.
 * Inject it.
 *
 * <p>It flushes the current transaction, if there is one, and reads the rows again, so that the answer to a write holds
 * what the columns kept. An entity may therefore be detached, or only a reference. A policy that throws hides.
 */
public interface RecordRenderer {
    /**
     * A JSON object; empty if the record is hidden or does not exist.
     *
     * @throws IllegalArgumentException if the entity is not a {@link LiveRecord}, or was never persisted
     */
    Optional<String> render(Object entity);

    /**
     * A JSON array in the given order, less the records that are hidden or do not exist.
     *
     * @throws IllegalArgumentException if an entity is not a {@link LiveRecord}, or was never persisted
     */
    String renderAll(Collection<?> entities);
}
