package io.liverecord.internal.reading;

import io.liverecord.internal.log.Evidence;
import jakarta.persistence.PersistenceException;

/** The failures inside a policy that say nothing about what the viewer may see, and so must not hide anything. */
final class Outages {
    private Outages() {}

    /** A policy's statement that was stopped ends the load. */
    static void rethrowIfCancelled(Throwable failure) {
        if (Evidence.isCancelledStatement(failure)) {
            throw new PersistenceException(failure);
        }
    }
}
